#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <bit>
#include <string_view>
#include <unordered_map>

namespace steinercut {

namespace {

using Mask = std::uint64_t;
// A component is its nodes in the low bits, and its tag above them.
constexpr int tag_shift = 48, count_shift = 24;
constexpr Mask anchored = Mask{1} << 63, node_bits = (Mask{1} << tag_shift) - 1;
constexpr Mask barrier_parities = ~(anchored | node_bits);
constexpr int most_activity = 120;
constexpr double pairs_per_state = 64;

/// The nodes of both boundaries as bits: those that stay come first, in the new table's order.
struct Layout {
    Nodes nodes;
    Mask kept, terminals = 0;

    Layout(const Table &left, const Table &right, const Nodes &boundary, const Flags &terminal)
        : nodes(boundary), kept((Mask{1} << boundary.size()) - 1) {
        for (const Table *table : {&left, &right})
            for (int node : table->boundary)
                if (std::ranges::find(nodes, node) == nodes.end())
                    nodes.push_back(node);
        for (int node : nodes)
            terminals |= terminal[node] ? bit(node) : 0;
    }

    Mask bit(int node) const { return Mask{1} << (std::ranges::find(nodes, node) - nodes.begin()); }
};

/// The open rows of both tables. A row's place in a table is -1 if it is not open there.
struct RowLayout {
    struct Place {
        int left, right;
    };
    std::vector<Table::OpenRow> open;
    std::vector<Place> open_places, shared_places;
    std::vector<DualBound::Row> shared;

    RowLayout(const Table &left, const Table &right, const DualBound &duals) {
        const auto &a = left.open_rows, &b = right.open_rows;
        for (int i = 0, j = 0; i < std::ssize(a) || j < std::ssize(b);) {
            const bool in_left = j == std::ssize(b) || (i < std::ssize(a) && a[i].row <= b[j].row);
            const bool in_right = i == std::ssize(a) || (j < std::ssize(b) && b[j].row <= a[i].row);
            const Table::OpenRow row{in_left ? a[i].row : b[j].row,
                                     (in_left ? a[i].edges_inside : 0) +
                                         (in_right ? b[j].edges_inside : 0)};
            const Place place{in_left ? i++ : -1, in_right ? j++ : -1};
            if (in_left && in_right)
                shared_places.push_back(place), shared.push_back(duals.row(row.row));
            if (row.edges_inside < duals.row(row.row).length)
                open.push_back(row), open_places.push_back(place);
        }
    }
};

/// One table's states, spelt out in the bits of a layout and grouped by the parity of the nodes
/// that leave the boundary: only equal parities can be joined.
struct Side {
    struct Part {
        Mask odd, used;
        double cost, excess;
        /// The excess without that of the shared rows.
        double own_excess;
        int state, first_component, component_count, openings;
    };
    std::vector<Part> parts;
    std::vector<Mask> components;
    std::vector<std::uint8_t> shared_activity;

    Side(const Table &table, const Layout &layout, const RowLayout &rows,
         int RowLayout::Place::*place, double most_excess) {
        std::vector<Mask> bits;
        for (int node : table.boundary)
            bits.push_back(layout.bit(node));
        for (int index = 0; index < std::ssize(table.states); ++index) {
            const State &state = table.states[index];
            if (state.excess > most_excess)
                break;
            Part part{0,
                      0,
                      state.cost,
                      state.excess,
                      state.excess,
                      index,
                      int(components.size()),
                      0,
                      int(state.signature.odd >> count_shift)};
            std::array<int, 32> slot;
            for (int position = 0; position < std::ssize(bits); ++position) {
                part.odd |= state.signature.odd >> position & 1 ? bits[position] : 0;
                const int label = state.signature.label(position);
                if (label == position + 1) {
                    slot[label] = part.first_component + part.component_count++;
                    components.push_back(Mask{table.tags[state.signature.tags][position]}
                                         << tag_shift);
                }
                if (label > 0)
                    components[slot[label]] |= bits[position], part.used |= bits[position];
            }
            parts.push_back(part);
        }
        std::ranges::stable_sort(parts, {}, [&](const Part &p) { return p.odd & ~layout.kept; });
        for (Part &part : parts)
            for (std::size_t row = 0; row < rows.shared.size(); ++row) {
                shared_activity.push_back(table.activity[part.state * table.open_rows.size() +
                                                         rows.shared_places[row].*place]);
                part.own_excess -= rows.shared[row].excess(shared_activity.back());
            }
    }
};

/// The cheapest state of each signature.
class StateSet {
  public:
    void offer(const State &state) {
        if (2 * states.size() >= slots_.size())
            grow();
        int &slot = find(state.signature);
        if (slot < 0) {
            slot = static_cast<int>(states.size());
            states.push_back(state);
        } else if (State &known = states[slot];
                   state.cost < known.cost ||
                   (state.cost == known.cost && state.excess > known.excess)) {
            known = state;
        }
    }

    std::vector<State> states;

  private:
    int &find(const Signature &signature) {
        std::uint64_t hash =
            (signature.labels[0] ^ std::rotl(signature.labels[1], 29)) * 0x9e3779b97f4a7c15;
        hash = (hash ^ hash >> 32 ^ signature.odd) * 0xbf58476d1ce4e5b9;
        for (std::size_t at = hash >> 32;; ++at)
            if (int &slot = slots_[at & (slots_.size() - 1)];
                slot < 0 || states[slot].signature == signature)
                return slot;
    }

    void grow() {
        slots_.assign(std::max<std::size_t>(32, 4 * slots_.size()), -1);
        for (int index = 0; index < std::ssize(states); ++index)
            find(states[index].signature) = index;
    }

    std::vector<int> slots_;
};

/// Numbers the lists of tags as they turn up.
class TagIndex {
  public:
    explicit TagIndex(std::vector<Tags> &lists) : lists_(lists) {}

    std::uint32_t number(const Tags &tags) {
        const auto [entry, added] = numbers_.try_emplace(tags, std::uint32_t(lists_.size()));
        if (added)
            lists_.push_back(tags);
        return entry->second;
    }

  private:
    struct Hash {
        std::size_t operator()(const Tags &tags) const {
            return std::hash<std::string_view>{}(
                {reinterpret_cast<const char *>(&tags), sizeof tags});
        }
    };
    std::vector<Tags> &lists_;
    std::unordered_map<Tags, std::uint32_t, Hash> numbers_;
};

class Joiner {
  public:
    Joiner(const Table &left, const Table &right, const Layout &layout, const RowLayout &rows,
           double most_excess)
        : layout_(layout), rows_(rows),
          left_(left, layout, rows, &RowLayout::Place::left, most_excess - right.least_excess()),
          right_(right, layout, rows, &RowLayout::Place::right, most_excess - left.least_excess()) {
        const auto leaving_odd = [&](const Side::Part &part) { return part.odd & ~layout.kept; };
        for (auto first = left_.parts.begin(); first != left_.parts.end();) {
            const Group group{
                std::ranges::equal_range(left_.parts, leaving_odd(*first), {}, leaving_odd),
                std::ranges::equal_range(right_.parts, leaving_odd(*first), {}, leaving_odd)};
            groups_.push_back(group);
            first += std::ssize(group.left);
        }
    }

    double pairs_within(double excess) const {
        double pairs = 0;
        for (auto [left, right] : groups_) {
            std::size_t count = right.size();
            for (const Side::Part &part : left) {
                while (count > 0 && part.excess + right[count - 1].excess > excess)
                    --count;
                pairs += static_cast<double>(count);
            }
        }
        return pairs;
    }

    std::vector<State> states_within(double excess, int most_openings, TagIndex tags,
                                     const Deadline &deadline) const {
        StateSet found;
        std::size_t tried = 0;
        for (auto [left, right] : groups_)
            for (const Side::Part &a : left)
                for (const Side::Part &b : right) {
                    if (a.excess + b.excess > excess)
                        break;
                    if (++tried % 65536 == 0 && deadline.expired())
                        return {};
                    if (layout_.terminals & ~layout_.kept & ~(a.used | b.used) ||
                        a.openings + b.openings > most_openings)
                        continue;
                    State state{{}, a.cost + b.cost, joint_excess(a, b), {a.state, b.state}};
                    if (state.excess <= excess && connect(a, b, tags, state.signature))
                        found.offer(state);
                }
        return std::move(found.states);
    }

  private:
    struct Group {
        std::span<const Side::Part> left, right;
    };

    double joint_excess(const Side::Part &a, const Side::Part &b) const {
        const std::size_t count = rows_.shared.size();
        const auto *in_a = left_.shared_activity.data() + (&a - left_.parts.data()) * count;
        const auto *in_b = right_.shared_activity.data() + (&b - right_.parts.data()) * count;
        double excess = a.own_excess + b.own_excess;
        for (std::size_t row = 0; row < count; ++row)
            excess += rows_.shared[row].excess(std::min(in_a[row] + in_b[row], most_activity));
        return excess;
    }

    // False if a component loses its last boundary node before it is complete.
    bool connect(const Side::Part &a, const Side::Part &b, TagIndex &index_of,
                 Signature &signature) const {
        std::array<Mask, 64> joined;
        int count = a.component_count;
        std::copy_n(left_.components.data() + a.first_component, count, joined.begin());
        for (int index = 0; index < b.component_count; ++index) {
            const Mask added = right_.components[b.first_component + index];
            Mask merged = added;
            int apart = 0;
            for (int other = 0; other < count; ++other) {
                const Mask component = joined[other];
                const bool touches = component & added & node_bits;
                const Mask taken = touches ? component : 0;
                merged = (merged | taken) ^ (merged & taken & barrier_parities);
                joined[apart] = component;
                apart += !touches;
            }
            joined[apart] = merged;
            count = apart + 1;
        }
        Tags tags{};
        bool tagged = false;
        for (int index = 0; index < count; ++index) {
            Mask members = joined[index] & layout_.kept;
            const Mask tag = joined[index] & ~node_bits;
            if (!members && tag != anchored)
                return false;
            if (!members || (!tag && !(members & (members - 1)) && (members & layout_.terminals)))
                continue;
            tags[std::countr_zero(members)] = static_cast<std::uint16_t>(tag >> tag_shift);
            tagged |= tag != 0;
            for (const int label = std::countr_zero(members) + 1; members; members &= members - 1)
                signature.set_label(std::countr_zero(members), label);
        }
        signature.odd = static_cast<std::uint32_t>(a.odd ^ b.odd) | (a.openings + b.openings)
                                                                        << count_shift;
        signature.tags = tagged ? index_of.number(tags) : 0;
        return true;
    }

    const Layout &layout_;
    const RowLayout &rows_;
    Side left_, right_;
    std::vector<Group> groups_;
};

void record_activity(Table &table, const Table &left, const Table &right, const RowLayout &rows) {
    table.open_rows = rows.open;
    table.activity.reserve(table.states.size() * rows.open.size());
    for (const State &state : table.states) {
        const auto *in_left = left.activity.data() + state.origin.left * left.open_rows.size();
        const auto *in_right = right.activity.data() + state.origin.right * right.open_rows.size();
        for (auto [i, j] : rows.open_places)
            table.activity.push_back(static_cast<std::uint8_t>(
                std::min((i < 0 ? 0 : in_left[i]) + (j < 0 ? 0 : in_right[j]), most_activity)));
    }
} // An edge at a barrier joins nothing: it tags its other end, and shows that the barrier is used.
Signature crossed(Table &table, int times, const WalkRules &rules) {
    constexpr int met = anchored >> tag_shift;
    Signature signature;
    const auto new_tags = [&]() -> Tags & {
        signature.tags = static_cast<std::uint32_t>(table.tags.size());
        return table.tags.emplace_back();
    };
    for (int end : {0, 1}) {
        const int node = table.boundary[end];
        const auto barrier = std::ranges::find(rules.barriers, node);
        if (barrier == rules.barriers.end())
            continue;
        Tags &tags = new_tags();
        signature.odd = times % 2 << (1 - end);
        signature.set_label(1 - end, 2 - end);
        tags[1 - end] =
            static_cast<std::uint16_t>(met | times % 2 << (barrier - rules.barriers.begin()));
        if (rules.terminal[node])
            signature.set_label(end, end + 1), tags[end] = met;
        return signature;
    }
    signature.set_label(0, 1), signature.set_label(1, 1);
    signature.odd = times == 1 ? 3 : 0;
    if (std::ranges::find_first_of(table.boundary, rules.anchors) != table.boundary.end())
        new_tags()[0] = met;
    return signature;
}

} // namespace

Table edge_table(const Graph &graph, Values cost, int edge, const WalkRules &rules,
                 const DualBound &duals) {
    Table table;
    auto [u, v] = graph.edge(edge);
    table.boundary = {std::min(u, v), std::max(u, v)};
    const auto activity = [](int times, DualBound::Entry entry) {
        return static_cast<std::uint8_t>(std::min(times * entry.coefficient, most_activity));
    };
    // Dropping two of three crossings leaves a tour, so an edge is crossed at most twice.
    const bool opening = !rules.opening.empty() && rules.opening[edge];
    // An opening that is free and not counted can only help.
    const bool always = opening && cost[edge] == 0 && rules.most_openings < 0;
    for (int times = always ? 2 : 0; times <= 2; times += opening ? 2 : 1) {
        State state{{}, times * cost[edge], duals.edge_excess(edge, times), {times, 0}};
        if (times > 0)
            state.signature = crossed(table, times, rules);
        if (times > 0 && opening && rules.most_openings >= 0)
            state.signature.odd = 1 << count_shift;
        for (DualBound::Entry entry : duals.entries(edge))
            state.excess += duals.row(entry.row).excess(activity(times, entry));
        table.states.push_back(state);
    }
    std::ranges::stable_sort(table.states, {}, &State::excess);
    for (DualBound::Entry entry : duals.entries(edge))
        table.open_rows.push_back({entry.row, 1});
    for (const State &state : table.states)
        for (DualBound::Entry entry : duals.entries(edge))
            table.activity.push_back(activity(state.origin.left, entry));
    return table;
}

Table join_tables(const Table &left, const Table &right, const Nodes &boundary,
                  const WalkRules &rules, const DualBound &duals, JoinLimits limits,
                  const Deadline &deadline) {
    const Layout layout(left, right, boundary, rules.terminal);
    const RowLayout rows(left, right, duals);
    const Joiner joiner(left, right, layout, rows, limits.excess);
    Table table;
    table.boundary = boundary;

    const double most_pairs = pairs_per_state * static_cast<double>(limits.states);
    if (joiner.pairs_within(limits.excess) > most_pairs) {
        double low = left.least_excess() + right.least_excess();
        double high =
            std::min(limits.excess, left.states.back().excess + right.states.back().excess);
        for (int step = 0; step < 12; ++step)
            (joiner.pairs_within((low + high) / 2) > most_pairs ? high : low) = (low + high) / 2;
        limits.excess = table.dropped_excess = low;
        if (joiner.pairs_within(low) > 4 * most_pairs)
            return table;
    }
    table.states = joiner.states_within(limits.excess, std::max(rules.most_openings, 0),
                                        TagIndex(table.tags), deadline);
    std::ranges::sort(table.states, {}, &State::excess);
    if (table.states.size() > limits.states) {
        table.dropped_excess = table.states[limits.states].excess;
        table.states.resize(limits.states);
    }
    record_activity(table, left, right, rows);
    return table;
}

} // namespace steinercut
