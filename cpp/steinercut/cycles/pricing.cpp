#include "steinercut/cycles/pricing.hpp"

namespace steinercut {

namespace {

/// With this share of all pairs as arcs, a matrix is quicker than the lists of arcs.
constexpr double dense_share = 0.125;

std::vector<double> by_arcs(const Graph &graph, std::span<const SharedCut> cuts, Values weights) {
    CutReader reader(graph);
    std::vector<double> total(graph.edge_count(), 0);
    for (std::size_t index = 0; index < cuts.size(); ++index) {
        if (weights[index] == 0)
            continue;
        reader.for_arcs(*cuts[index], [&](int arc, int from, int to) {
            total[arc] -= weights[index] * cuts[index]->shifted(from, to);
        });
    }
    return total;
}

} // namespace

// The shifts add up at the nodes, and the table touches only pairs of listed nodes.
std::vector<double> weighted_table(std::size_t count, std::span<const SharedCut> cuts,
                                   Values weights) {
    std::vector<double> between(count * count, 0), leaving(count, 0), entering(count, 0), by_class;
    for (std::size_t index = 0; index < cuts.size(); ++index) {
        const ClassCut &cut = *cuts[index];
        const double weight = weights[index];
        for (std::size_t from = 0; weight != 0 && from < cut.nodes.size(); ++from) {
            leaving[cut.nodes[from]] += weight * cut.out_shift[cut.classes[from]];
            entering[cut.nodes[from]] += weight * cut.in_shift[cut.classes[from]];
            by_class.clear();
            for (int group = 0; group < cut.class_count; ++group)
                by_class.push_back(weight * cut.at(cut.classes[from], group));
            double *row = &between[cut.nodes[from] * count];
            for (std::size_t to = 0; to < cut.nodes.size(); ++to)
                row[cut.nodes[to]] += by_class[cut.classes[to]];
        }
    }
    for (std::size_t tail = 0; tail < count; ++tail)
        for (std::size_t head = 0; head < count; ++head) {
            double &entry = between[tail * count + head];
            entry = leaving[tail] + entering[head] - entry;
        }
    return between;
}

std::vector<double> weighted_sum(const Graph &graph, std::span<const SharedCut> cuts,
                                 Values weights) {
    const std::size_t count = graph.node_count();
    if (graph.edge_count() <= dense_share * double(count * count))
        return by_arcs(graph, cuts, weights);
    const std::vector<double> table = weighted_table(count, cuts, weights);
    std::vector<double> total;
    total.reserve(graph.edge_count());
    for (auto [tail, head] : graph.edges())
        total.push_back(table[tail * count + head]);
    return total;
}

} // namespace steinercut
