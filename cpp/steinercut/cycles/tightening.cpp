#include "steinercut/cycles/tightening.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <utility>

namespace steinercut {

namespace {

constexpr int none = -1;
/// The search ends after so many moves without a better cut, or when it has lost this much slack.
constexpr int patience = 8;
constexpr double greatest_loss = 0.5;
constexpr double recency_step = 1e-9;
constexpr int never_taken = 1 << 20;

/// The most of at(u, via) + at(via, w) - at(u, w), where neither u nor w is `skipped`, or 0.
int greatest_detour(const std::vector<int> &table, int count, int via, int skipped) {
    std::vector<int> onward(&table[via * count], &table[via * count] + count);
    if (skipped != none)
        onward[skipped] = -never_taken;
    int most = 0;
    for (int from = 0; from < count; ++from) {
        const int *direct = &table[from * count];
        for (int to = 0; from != skipped && to < count; ++to)
            most = std::max(most, direct[via] + onward[to] - direct[to]);
    }
    return most;
}

} // namespace

Cloning::Cloning(const ClassCut &cut, int node_count) : table(cut.table) {
    const int count = cut.class_count;
    std::vector<int> sizes(count, 0);
    sizes[0] = node_count - static_cast<int>(cut.nodes.size());
    for (int group : cut.classes)
        ++sizes[group];
    // No step stays within a class of one node, so its entry begins high enough to count nowhere.
    std::vector<int> wide(table.begin(), table.end());
    Nodes lone;
    for (int group = 1; group < count; ++group)
        if (sizes[group] == 1) {
            lone.push_back(group);
            wide[group * count + group] = never_taken;
        }
    for (int group : lone)
        table[group * count + group] = static_cast<std::int16_t>(
            std::min<int>(greatest_detour(wide, count, group, group), INT16_MAX));
    wide.assign(table.begin(), table.end());
    for (int group = 0; group < count; ++group)
        detour.push_back(greatest_detour(wide, count, group, none));
}

Tightener::Tightener(const CyclePoint &point)
    : class_of_(point.node_count(), 0), is_touched_(point.node_count(), 0),
      has_moved_(point.node_count(), 0), place_(point.node_count(), none) {
    for (int node = 0; node < point.node_count(); ++node) {
        first_link_.push_back(static_cast<int>(links_.size()));
        for (auto [next, arc] : point.support.arcs(node)) {
            auto link = std::find_if(links_.begin() + first_link_.back(), links_.end(),
                                     [other = next](const Link &own) { return own.node == other; });
            if (link == links_.end())
                link = links_.insert(link, {next, 0, 0});
            (point.support.edge(arc).tail == node ? link->out : link->in) += point.value[arc];
        }
    }
    first_link_.push_back(static_cast<int>(links_.size()));
}

// Moves may lose a little, and those after the best cut are taken back (Fiduccia and Mattheyses).
std::optional<ClassCut> Tightener::tightened(const ClassCut &cut, const Cloning &cloning,
                                             double slack) {
    cloning_ = &cloning;
    begin(cut);
    double least_slack = slack;
    int best_rhs = rhs_;
    std::vector<Move> undoing;
    bool is_better = false;
    while (std::ssize(undoing) < patience) {
        const std::optional<Move> move = best_move();
        if (!move || slack - move->gain > least_slack + greatest_loss)
            break;
        const int from = class_of_[move->node];
        undoing.push_back({move->node, from, 0});
        rhs_ += cloning.detour[move->to] - at(from, from);
        slack -= move->gain;
        has_moved_[move->node] = true;
        reassign(move->node, move->to);
        rate(move->node);
        for (const Link &link : links_of(move->node))
            rate(link.node);
        if (slack < least_slack - tolerances::useful_violation) {
            least_slack = slack;
            best_rhs = rhs_;
            undoing.clear();
            is_better = true;
        }
    }
    for (const Move &move : undoing)
        reassign(move.node, move.to);
    rhs_ = best_rhs;
    std::optional<ClassCut> better;
    if (is_better && least_slack < -tolerances::useful_violation)
        better = result();
    end();
    return better;
}

std::span<const Tightener::Link> Tightener::links_of(int node) const {
    return {links_.data() + first_link_[node], links_.data() + first_link_[node + 1]};
}

void Tightener::begin(const ClassCut &cut) {
    class_count_ = cut.class_count;
    rhs_ = cut.rhs;
    recency_ = 0;
    sizes_.assign(class_count_, 0);
    sizes_[0] = static_cast<int>(class_of_.size());
    for (std::size_t index = 0; index < cut.nodes.size(); ++index) {
        touch(cut.nodes[index]);
        reassign(cut.nodes[index], cut.classes[index]);
    }
    for (int node : cut.nodes) {
        rate(node);
        for (const Link &link : links_of(node))
            if (!is_touched_[link.node])
                rate(link.node);
    }
}

void Tightener::end() {
    for (int node : touched_) {
        class_of_[node] = 0;
        is_touched_[node] = false;
        has_moved_[node] = false;
        place_[node] = none;
    }
    touched_.clear();
    moves_.clear();
}

void Tightener::touch(int node) {
    if (!std::exchange(is_touched_[node], true))
        touched_.push_back(node);
}

void Tightener::rate(int node) {
    touch(node);
    const int from = class_of_[node];
    Move best{node, none, -infinity};
    for (const Link &towards : links_of(node)) {
        const int to = class_of_[towards.node];
        if (to == from || to == best.to || has_moved_[node])
            continue;
        double gain = at(from, from) - cloning_->detour[to];
        for (const auto &[next, out, in] : links_of(node)) {
            const int other = class_of_[next];
            gain +=
                out * (at(to, other) - at(from, other)) + in * (at(other, to) - at(other, from));
        }
        if (gain > best.gain)
            best = {node, to, gain};
    }
    best.gain += recency_ += recency_step;
    if (place_[node] != none) {
        moves_[place_[node]] = best;
    } else if (best.to != none) {
        place_[node] = static_cast<int>(moves_.size());
        moves_.push_back(best);
    }
}

std::optional<Tightener::Move> Tightener::best_move() const {
    Move best{none, none, -infinity};
    for (const Move &move : moves_)
        if (move.gain > best.gain && sizes_[class_of_[move.node]] > 1)
            best = move;
    return best.to == none ? std::nullopt : std::optional(best);
}

void Tightener::reassign(int node, int to) {
    --sizes_[class_of_[node]];
    ++sizes_[to];
    class_of_[node] = to;
}

// Classes are numbered by their lowest node, so that equal rows look equal.
ClassCut Tightener::result() const {
    ClassCut cut;
    for (int node : touched_)
        if (class_of_[node])
            cut.nodes.push_back(node);
    std::ranges::sort(cut.nodes);
    std::vector<int> number(class_count_, 0), numbered{0};
    for (int node : cut.nodes) {
        const int group = class_of_[node];
        if (!number[group]) {
            number[group] = cut.class_count++;
            numbered.push_back(group);
        }
        cut.classes.push_back(static_cast<ClassCut::Class>(number[group]));
    }
    for (int from : numbered)
        for (int to : numbered)
            cut.table.push_back(static_cast<std::int16_t>(at(from, to)));
    cut.rhs = rhs_;
    cut.out_shift = cut.in_shift = std::vector<double>(cut.class_count, 0);
    return cut;
}

} // namespace steinercut
