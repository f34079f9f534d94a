#include "steinercut/cycles/class_cut.hpp"

#include <algorithm>
#include <tuple>

namespace steinercut {

namespace {

int floor_divide(int number, int divisor) {
    return number >= 0 ? number / divisor : -((divisor - 1 - number) / divisor);
}

/// For each class, the first one that has the same row and column in a square table.
std::vector<int> first_alike(const std::vector<int> &table, int count) {
    const auto alike = [&](int a, int b) {
        for (int other = 0; other < count; ++other)
            if (table[a * count + other] != table[b * count + other] ||
                table[other * count + a] != table[other * count + b])
                return false;
        return true;
    };
    std::vector<int> first(count, 0);
    for (int group = 0; group < count; ++group)
        while (first[group] < group &&
               (first[first[group]] != first[group] || !alike(group, first[group])))
            ++first[group];
    return first;
}

} // namespace

double ClassCut::shifted_rhs() const {
    double total = rhs;
    for (Class group : classes)
        total -= out_shift[group] + in_shift[group];
    return total;
}

std::uint64_t ClassCut::hash() const {
    // The constants of the 64-bit FNV hash.
    std::uint64_t hash = 0xcbf29ce484222325;
    const auto mix = [&](int number) { hash = (hash ^ std::uint32_t(number)) * 0x100000001b3; };
    std::ranges::for_each(nodes, mix);
    std::ranges::for_each(classes, mix);
    std::ranges::for_each(table, mix);
    mix(rhs);
    for (auto [node, coefficient] : visits) {
        mix(node);
        mix(static_cast<int>(coefficient));
    }
    return hash;
}

ClassCut subtour_cut(Nodes set, int node_count) {
    if (2 * std::ssize(set) > node_count)
        set = complement_of(node_count, set);
    std::ranges::sort(set);
    const int size = static_cast<int>(set.size());
    return {
        std::move(set), std::vector<ClassCut::Class>(size, 1), 2, {0, 0, 0, 1}, size - 1, {0, 0},
        {0, 0}};
}

CutSum::CutSum(int node_count, bool directed)
    : directed_(directed), memberships_(node_count), degrees_(node_count, 0) {}

void CutSum::clear() {
    for (int node : touched_) {
        memberships_[node].clear();
        degrees_[node] = 0;
    }
    touched_.clear();
    parts_.clear();
    visits_.terms.clear();
    rhs_ = 0;
}

void CutSum::touch(int node) {
    if (memberships_[node].empty() && !degrees_[node])
        touched_.push_back(node);
}

void CutSum::add(const ClassCut &cut) {
    for (std::size_t index = 0; index < cut.nodes.size(); ++index) {
        touch(cut.nodes[index]);
        memberships_[cut.nodes[index]].push_back({int(parts_.size()), cut.classes[index]});
    }
    parts_.push_back(&cut);
    visits_.terms.insert(visits_.terms.end(), cut.visits.begin(), cut.visits.end());
    rhs_ += cut.rhs;
}

void CutSum::add_arcs_within(const Nodes &set) {
    for (int node : set) {
        touch(node);
        memberships_[node].push_back({int(parts_.size()), 1});
    }
    parts_.push_back(nullptr);
}

void CutSum::add_subtour(const Nodes &set) {
    add_arcs_within(set);
    rhs_ += static_cast<int>(set.size()) - 1;
}

int CutSum::add_arcs_at(int node, bool leaving) {
    if (has_degree(node, leaving))
        return 0;
    touch(node);
    degrees_[node] |= mask(leaving);
    return directed_ ? 1 : 2;
}

Nodes CutSum::odd_visits() {
    visits_.normalise();
    Nodes odd;
    for (auto [node, coefficient] : visits_.terms)
        if (static_cast<int>(coefficient) % 2)
            odd.push_back(node);
    return odd;
}

int CutSum::coefficient(int tail, int head) const {
    int total = int(has_degree(tail, true)) + int(has_degree(head, false));
    auto at_head = memberships_[head].begin();
    const auto end = memberships_[head].end();
    for (auto [part, group] : memberships_[tail]) {
        while (at_head != end && at_head->part < part)
            ++at_head;
        if (at_head != end && at_head->part == part)
            total += parts_[part] ? parts_[part]->at(group, at_head->group) : 1;
    }
    return total;
}

std::optional<ClassCut> CutSum::divided(int divisor) {
    // Nodes that every part treats alike form a group; group 0 is the nodes that no part lists.
    const auto role = [&](int node) { return std::tie(degrees_[node], memberships_[node]); };
    Nodes by_role = touched_;
    std::ranges::sort(by_role, {}, role);
    Nodes sample{-1};
    std::vector<std::pair<int, int>> group_of_node;
    for (int node : by_role) {
        if (sample.size() == 1 || role(node) != role(sample.back()))
            sample.push_back(node);
        group_of_node.push_back({node, int(sample.size()) - 1});
    }
    const int count = static_cast<int>(sample.size());
    if (count > ClassCut::most_classes)
        return std::nullopt;
    // An arc to or from group 0 has at most one degree equation in it, which halving removes.
    std::vector<int> table(count * count, 0);
    for (int from = 1; from < count; ++from)
        for (int to = 1; to < count; ++to)
            table[from * count + to] = floor_divide(coefficient(sample[from], sample[to]), divisor);

    // Classes are numbered by their lowest node, so that equal rows look equal.
    const std::vector<int> first = first_alike(table, count);
    std::ranges::sort(group_of_node);
    std::vector<int> class_of(count, 0), group_of_class{0};
    ClassCut cut;
    for (auto [node, own_group] : group_of_node) {
        const int group = first[own_group];
        if (group == 0)
            continue;
        if (!class_of[group]) {
            class_of[group] = cut.class_count++;
            group_of_class.push_back(group);
        }
        cut.nodes.push_back(node);
        cut.classes.push_back(static_cast<ClassCut::Class>(class_of[group]));
    }
    for (int from : group_of_class)
        for (int to : group_of_class) {
            if (table[from * count + to] > std::numeric_limits<std::int16_t>::max())
                return std::nullopt;
            cut.table.push_back(static_cast<std::int16_t>(table[from * count + to]));
        }
    visits_.normalise();
    for (auto [node, coefficient] : visits_.terms)
        if (const int share = floor_divide(static_cast<int>(coefficient), divisor))
            cut.visits.push_back({node, 1. * share});
    cut.rhs = floor_divide(rhs_, divisor);
    cut.out_shift = cut.in_shift = std::vector<double>(cut.class_count, 0);
    return cut;
}

Cut CutReader::row(const ClassCut &cut) {
    Cut row;
    row.rhs = -cut.shifted_rhs();
    for_arcs(cut, [&](int arc, int from, int to) {
        if (const double coefficient = cut.shifted(from, to); coefficient != 0)
            row.terms.push_back({arc, -coefficient});
    });
    return row;
}

} // namespace steinercut
