#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace steinercut {

namespace {

using Mask = std::uint64_t;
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
        int state, first_component, component_count;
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
            Part part{0, 0, state.cost, state.excess, state.excess, index, int(components.size()),
                      0};
            std::array<int, 32> slot;
            for (int position = 0; position < std::ssize(bits); ++position) {
                part.odd |= state.signature.odd >> position & 1 ? bits[position] : 0;
                const int label = state.signature.label(position);
                if (label == position + 1) {
                    slot[label] = part.first_component + part.component_count++;
                    components.push_back(0);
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

    std::vector<State> states_within(double excess, const Deadline &deadline) const {
        StateSet found;
        std::size_t tried = 0;
        for (auto [left, right] : groups_)
            for (const Side::Part &a : left)
                for (const Side::Part &b : right) {
                    if (a.excess + b.excess > excess)
                        break;
                    if (++tried % 65536 == 0 && deadline.expired())
                        return {};
                    if (layout_.terminals & ~layout_.kept & ~(a.used | b.used))
                        continue;
                    State state{{}, a.cost + b.cost, joint_excess(a, b), {a.state, b.state}};
                    if (state.excess <= excess && connect(a, b, state.signature))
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

    // False if a component loses its last boundary node: it could never reach the root.
    bool connect(const Side::Part &a, const Side::Part &b, Signature &signature) const {
        std::array<Mask, 64> joined;
        int count = a.component_count;
        std::copy_n(left_.components.data() + a.first_component, count, joined.begin());
        for (int index = 0; index < b.component_count; ++index) {
            const Mask added = right_.components[b.first_component + index];
            Mask merged = added;
            int apart = 0;
            for (int other = 0; other < count; ++other) {
                const Mask component = joined[other];
                const bool touches = component & added;
                merged |= touches ? component : 0;
                joined[apart] = component;
                apart += !touches;
            }
            joined[apart] = merged;
            count = apart + 1;
        }
        for (int index = 0; index < count; ++index) {
            Mask members = joined[index] & layout_.kept;
            if (!members)
                return false;
            if (!(members & (members - 1)) && (members & layout_.terminals))
                continue;
            for (const int label = std::countr_zero(members) + 1; members; members &= members - 1)
                signature.set_label(std::countr_zero(members), label);
        }
        signature.odd = static_cast<std::uint32_t>(a.odd ^ b.odd);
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
}

} // namespace

Table edge_table(const Graph &graph, Values cost, int edge, const DualBound &duals) {
    Table table;
    auto [u, v] = graph.edge(edge);
    table.boundary = {std::min(u, v), std::max(u, v)};
    const auto activity = [](int times, DualBound::Entry entry) {
        return static_cast<std::uint8_t>(std::min(times * entry.coefficient, most_activity));
    };
    // Dropping two of three crossings leaves a tour, so an edge is crossed at most twice.
    for (int times = 0; times <= 2; ++times) {
        State state{{}, times * cost[edge], duals.edge_excess(edge, times), {times, 0}};
        if (times > 0)
            state.signature.set_label(0, 1), state.signature.set_label(1, 1);
        state.signature.odd = times == 1 ? 3 : 0;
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
                  const Flags &terminal, const DualBound &duals, JoinLimits limits,
                  const Deadline &deadline) {
    const Layout layout(left, right, boundary, terminal);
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
    table.states = joiner.states_within(limits.excess, deadline);
    std::ranges::sort(table.states, {}, &State::excess);
    if (table.states.size() > limits.states) {
        table.dropped_excess = table.states[limits.states].excess;
        table.states.resize(limits.states);
    }
    record_activity(table, left, right, rows);
    return table;
}

} // namespace steinercut
