#include "steinercut/separators/connectivity.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"

#include <algorithm>

namespace steinercut {

namespace {

/// Lets an edge count as half of a degree when only the rounding of that sum speaks against it.
constexpr double degree_rounding = 1e-12;
/// A pass that leaves this share of the nodes costs more than the flows it saves.
constexpr double idle_share = 0.95;

/// Keeps the rows of the offered sets that are violated.
class Collector {
  public:
    Collector(const Graph &graph, Values value, const Demands &demands, double tolerance)
        : boundary_(graph), value_(value), demands_(demands), tolerance_(tolerance) {}

    void offer(Nodes set) {
        Cut cut;
        for (int node : set) {
            if (demands_.root[node])
                return;
            cut.rhs = std::max(cut.rhs, demands_.demand[node]);
        }
        if (cut.rhs <= tolerance_)
            return;
        const auto edges = boundary_.crossing(set);
        cut.violation = cut.rhs - sum_over(edges, value_);
        if (cut.violation <= tolerance_)
            return;
        cut.add(edges, 1);
        cut.nodes = std::move(set);
        cuts.push_back(std::move(cut));
    }

    Cuts cuts;

  private:
    Boundary boundary_;
    Values value_;
    const Demands &demands_;
    double tolerance_;
};

/// The support graph with some node sets merged, such that a most violated cut survives.
struct Shrunk {
    WeightedGraph support;
    std::vector<Nodes> members;
    Demands demands;

    void merge(const Partition &partition) {
        support = contract(support.graph, support.weight, partition.label, partition.count);
        std::vector<Nodes> merged(partition.count);
        Demands joint{std::vector<double>(partition.count, 0), Flags(partition.count, 0)};
        for (int node = 0; node < std::ssize(members); ++node) {
            const int label = partition.label[node];
            merged[label].insert(merged[label].end(), members[node].begin(), members[node].end());
            joint.demand[label] = std::max(joint.demand[label], demands.demand[node]);
            joint.root[label] |= demands.root[node];
        }
        members = std::move(merged);
        demands = std::move(joint);
    }
};

// One pass of safe merges. No violated cut crosses an edge that carries the largest demand. If
// an edge uv carries half of u's degree, moving u to v's side makes no cut heavier, and keeps its
// demand when u has none. When all nodes ask the same, it does so too unless u is the whole set,
// which is tested here (Padberg and Rinaldi).
Partition safe_merges(const Shrunk &shrunk, double largest, Collector &found) {
    const auto &[graph, weight] = shrunk.support;
    const auto &[demand, root] = shrunk.demands;
    bool uniform = true;
    for (int node = 0; node < graph.node_count(); ++node)
        uniform &= root[node] || demand[node] == largest || graph.degree(node) == 0;
    DisjointSets sets(graph.node_count());
    // A node moves only while it is alone, so that the degree seen here is still its own.
    Flags merged(graph.node_count(), 0);
    for (int node = 0; node < graph.node_count(); ++node) {
        double degree = 0;
        double heaviest = 0;
        int partner = -1;
        for (auto [next, edge] : graph.arcs(node)) {
            degree += weight[edge];
            if (weight[edge] > heaviest) {
                heaviest = weight[edge];
                partner = next;
            }
        }
        if (partner < 0 || merged[node])
            continue;
        const bool movable = !root[node] && (uniform || demand[node] <= 0);
        const bool carries_half = 2 * heaviest >= degree - degree_rounding;
        if (heaviest >= largest || (movable && carries_half)) {
            if (degree < demand[node])
                found.offer(shrunk.members[node]);
            sets.unite(partner, node);
            merged[node] = 1;
            merged[partner] = 1;
        }
    }
    return sets.partition();
}

} // namespace

Demands terminal_demands(const Flags &terminal) {
    Demands demands{std::vector<double>(terminal.size(), 0), Flags(terminal.size(), 0)};
    const Nodes terminals = members_of(terminal);
    for (int node : terminals)
        demands.demand[node] = 2;
    if (!terminals.empty())
        demands.root[terminals.front()] = 1;
    return demands;
}

Cuts component_cuts(const Graph &graph, Values value, const Demands &demands, double threshold,
                    double tolerance) {
    require_per_edge(graph, value);
    require_per_node(graph, demands.demand, demands.root);
    Collector found(graph, value, demands, tolerance);
    for (Nodes &component : components_above(graph, value, threshold).classes())
        found.offer(std::move(component));
    return std::move(found.cuts);
}

Cuts connectivity_cuts(const Graph &graph, Values value, const Demands &demands, double tolerance) {
    require_per_edge(graph, value);
    require_per_node(graph, demands.demand, demands.root);
    Collector found(graph, value, demands, tolerance);
    double largest = 0;
    for (double demand : demands.demand)
        largest = std::max(largest, demand);

    const Partition apart = DisjointSets(graph.node_count()).partition();
    Shrunk shrunk{contract(graph, value, apart.label, apart.count), apart.classes(), demands};
    for (bool paying = true; paying;) {
        const Partition partition = safe_merges(shrunk, largest, found);
        paying = partition.count < idle_share * static_cast<double>(shrunk.members.size());
        shrunk.merge(partition);
    }

    const auto &demand = shrunk.demands.demand;
    const Flags &root = shrunk.demands.root;
    MaxFlow flow(shrunk.support.graph, shrunk.support.weight);
    Nodes pending;
    for (int node = 0; node < flow.node_count(); ++node) {
        if (root[node])
            flow.set_role(node, MaxFlow::Role::sink);
        else if (demand[node] > tolerance)
            pending.push_back(node);
    }
    std::stable_sort(pending.begin(), pending.end(),
                     [&](int a, int b) { return demand[a] > demand[b]; });
    for (int node : pending) {
        const double enough = demand[node] - tolerance;
        if (flow.solve(node, enough) < enough)
            found.offer(expand(shrunk.members, flow.source_side()));
        // The best set around this node is known and later ones ask no more, so it can be a sink.
        flow.set_role(node, MaxFlow::Role::sink);
    }
    return std::move(found.cuts);
}

} // namespace steinercut
