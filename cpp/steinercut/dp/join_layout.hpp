#pragma once

#include "steinercut/dp/table.hpp"

#include <algorithm>

// Two tables rewritten on common bits, so that joining two states takes a few word operations.
namespace steinercut::joining {

using Mask = std::uint64_t;
// A component is its nodes in the low bits, and its tag above them.
constexpr int tag_shift = 48;
constexpr Mask anchored = Mask{meets_barrier} << tag_shift, node_bits = (Mask{1} << tag_shift) - 1;
constexpr Mask barrier_parities = ~(anchored | node_bits);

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

} // namespace steinercut::joining
