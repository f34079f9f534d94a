#pragma once

#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <bit>

// Two tables rewritten on common bits, so that joining two states takes a few word operations.
namespace steinercut::joining {

/// A set of nodes, a bit each. As a component it has its `Tag` above them.
using Mask = std::uint64_t;

/// Two boundaries have at most this many nodes.
inline constexpr int tag_shift = 2 * Decomposition::widest;
inline constexpr Mask node_bits = (Mask{1} << tag_shift) - 1;
inline constexpr Mask depot_bit = Mask{meets_depot} << tag_shift;
inline constexpr Mask barrier_parities = ~(depot_bit | node_bits);
static_assert(tag_shift + WalkRules::most_barriers < 64);

inline int first_member(Mask nodes) { return std::countr_zero(nodes); }
inline Mask without_first(Mask nodes) { return nodes & (nodes - 1); }

/// The union of two components. Their counts of meetings with each barrier add up, so two odd ones
/// make an even one.
inline Mask united(Mask a, Mask b) {
    const Mask odd_in_both = a & b & barrier_parities;
    return (a | b) ^ odd_in_both;
}

/// The nodes of both boundaries as bits: those that stay come first, in the new table's order.
struct Layout {
    Nodes nodes;
    Mask kept;
    Mask terminals = 0;

    Layout(const Table &left, const Table &right, const Nodes &boundary, const Flags &terminal)
        : nodes(boundary), kept((Mask{1} << boundary.size()) - 1) {
        for (const Table *table : {&left, &right})
            for (int node : table->boundary)
                if (std::ranges::find(nodes, node) == nodes.end())
                    nodes.push_back(node);
        for (int node : nodes)
            if (terminal[node])
                terminals |= bit(node);
    }

    Mask bit(int node) const { return Mask{1} << (std::ranges::find(nodes, node) - nodes.begin()); }
    /// Those of the nodes that are not on the new boundary.
    Mask leaving(Mask some) const { return some & ~kept; }
};

/// The open rows of both tables.
struct RowLayout {
    /// A row's place among each table's open rows, or -1.
    struct Place {
        int left, right;
    };
    /// The rows that are still open after the join.
    std::vector<Table::OpenRow> open;
    std::vector<Place> open_places;
    /// The rows that are open in both tables: only their excess changes in the join.
    std::vector<DualBound::Row> shared;
    std::vector<Place> shared_places;

    RowLayout(const Table &left, const Table &right, const DualBound &duals) {
        const auto row_at = [](const Table &table, int place) {
            return place < std::ssize(table.open_rows) ? table.open_rows[place].row
                                                       : std::numeric_limits<int>::max();
        };
        // Both lists are sorted, so they merge in one pass.
        Place next{0, 0};
        while (next.left < std::ssize(left.open_rows) || next.right < std::ssize(right.open_rows)) {
            Table::OpenRow joint{std::min(row_at(left, next.left), row_at(right, next.right)), 0};
            Place place{-1, -1};
            if (row_at(left, next.left) == joint.row) {
                place.left = next.left++;
                joint.edges_inside += left.open_rows[place.left].edges_inside;
            }
            if (row_at(right, next.right) == joint.row) {
                place.right = next.right++;
                joint.edges_inside += right.open_rows[place.right].edges_inside;
            }
            if (place.left >= 0 && place.right >= 0) {
                shared.push_back(duals.row(joint.row));
                shared_places.push_back(place);
            }
            if (joint.edges_inside < duals.row(joint.row).length) {
                open.push_back(joint);
                open_places.push_back(place);
            }
        }
    }
};

/// One table's states up to some excess, spelt out in the bits of a layout.
struct Side {
    struct Part {
        /// The nodes of odd degree, and those in some component.
        Mask odd = 0;
        Mask used = 0;
        double cost;
        double excess;
        /// The excess without that of the shared rows.
        double own_excess;
        /// The index in the table.
        int state;
        /// The part's range in `components`.
        int first_component;
        int component_count = 0;
        int openings;
    };
    /// Grouped by the parities of the nodes that leave the boundary, since only equal ones add up
    /// to even degrees. Within a group, by increasing excess.
    std::vector<Part> parts;
    std::vector<Mask> components;
    /// For each part, its activity in each shared row.
    std::vector<std::uint8_t> shared_activity;

    /// `place` says whether the table is the left or the right one of `rows`.
    Side(const Table &table, const Layout &layout, const RowLayout &rows,
         int RowLayout::Place::*place, double most_excess) {
        std::vector<Mask> bits;
        for (int node : table.boundary)
            bits.push_back(layout.bit(node));
        for (int index = 0; index < std::ssize(table.states); ++index) {
            if (table.states[index].excess > most_excess)
                break;
            add_part(table, index, bits);
        }
        std::ranges::stable_sort(parts, {}, [&](const Part &p) { return layout.leaving(p.odd); });
        for (Part &part : parts)
            for (std::size_t row = 0; row < rows.shared.size(); ++row) {
                const int place_in_table = rows.shared_places[row].*place;
                shared_activity.push_back(table.activity_of(part.state)[place_in_table]);
                part.own_excess -= rows.shared[row].excess(shared_activity.back());
            }
    }

    /// The activities of one of `parts` in the shared rows, of which there are `row_count`.
    const std::uint8_t *activity_of(const Part &part, std::size_t row_count) const {
        return shared_activity.data() + (&part - parts.data()) * row_count;
    }

  private:
    void add_part(const Table &table, int index, const std::vector<Mask> &bit_at) {
        const State &state = table.states[index];
        const Signature &signature = state.signature;
        Part part{.cost = state.cost,
                  .excess = state.excess,
                  .own_excess = state.excess,
                  .state = index,
                  .first_component = int(components.size()),
                  .openings = signature.openings()};
        std::array<int, Decomposition::widest + 1> component_of_label;
        for (int position = 0; position < std::ssize(bit_at); ++position) {
            part.odd |= signature.is_odd(position) ? bit_at[position] : 0;
            const int label = signature.label(position);
            if (label == Signature::label_from(position)) {
                const Tag tag = table.tags[signature.tags()][position];
                component_of_label[label] = part.first_component + part.component_count;
                ++part.component_count;
                components.push_back(Mask{tag} << tag_shift);
            }
            if (label > 0) {
                components[component_of_label[label]] |= bit_at[position];
                part.used |= bit_at[position];
            }
        }
        parts.push_back(part);
    }
};

} // namespace steinercut::joining
