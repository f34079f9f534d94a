#include "steinercut/circuits/circuit_cut.hpp"

#include "steinercut/cycles/pricing.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace steinercut {

namespace {

/// The cuts that have a table, and their weights.
struct Tables {
    Tables(const CircuitCuts &all, Values all_weights) {
        for (std::size_t index = 0; index < all.size(); ++index)
            if (all[index]->on_arcs) {
                cuts.push_back(all[index]->on_arcs);
                weights.push_back(all_weights[index]);
            }
    }

    std::vector<SharedCut> cuts;
    std::vector<double> weights;
};

} // namespace

Columns::Columns(Graph graph, std::vector<int> ids)
    : graph_(std::move(graph)), ids_(std::move(ids)), by_id_(ids_.size()) {
    if (std::ssize(ids_) != graph_.edge_count())
        throw std::invalid_argument("expected one id per arc");
    std::iota(by_id_.begin(), by_id_.end(), 0);
    if (!std::ranges::is_sorted(ids_))
        std::ranges::sort(by_id_, {}, [&](int column) { return ids_[column]; });
}

int Columns::find(int id) const {
    const auto found =
        std::ranges::lower_bound(by_id_, id, {}, [&](int column) { return ids_[column]; });
    return found != by_id_.end() && ids_[*found] == id ? *found : -1;
}

CircuitCut CircuitCut::with_visits(const SharedCut &cut) {
    Cut row;
    for (auto [node, coefficient] : cut->visits)
        row.terms.push_back({node, -coefficient});
    // A shift takes away a multiple of a degree equation, which here has y_v in place of 1.
    for (std::size_t index = 0; index < cut->nodes.size(); ++index) {
        const int group = cut->classes[index];
        row.terms.push_back({cut->nodes[index], -(cut->out_shift[group] + cut->in_shift[group])});
    }
    row.normalise();
    return {cut, std::move(row.terms), -double(cut->rhs)};
}

Cuts rows_on(const Columns &columns, const CircuitCuts &cuts) {
    CutReader reader(columns.graph());
    Cuts rows;
    for (const auto &cut : cuts) {
        Cut row = cut->on_arcs ? reader.row(*cut->on_arcs) : Cut{};
        row.rhs = cut->rhs;
        for (auto [id, coefficient] : cut->terms)
            if (const int column = columns.find(id); column >= 0)
                row.terms.push_back({column, coefficient});
        row.normalise();
        rows.push_back(std::move(row));
    }
    return rows;
}

std::vector<double> weighted_sum(const Columns &columns, const CircuitCuts &cuts, Values weights) {
    const Graph &graph = columns.graph();
    const Tables tables(cuts, weights);
    std::vector<double> total = weighted_sum(graph, tables.cuts, tables.weights);
    for (int column = 0; column < graph.edge_count(); ++column)
        if (graph.edge(column).tail == graph.edge(column).head)
            total[column] = 0;
    for (std::size_t index = 0; index < cuts.size(); ++index) {
        if (weights[index] == 0)
            continue;
        for (auto [id, coefficient] : cuts[index]->terms)
            if (const int column = columns.find(id); column >= 0)
                total[column] += weights[index] * coefficient;
    }
    return total;
}

std::vector<double> weighted_table(int node_count, const CircuitCuts &cuts, Values weights) {
    const Tables tables(cuts, weights);
    return weighted_table(node_count, tables.cuts, tables.weights);
}

} // namespace steinercut
