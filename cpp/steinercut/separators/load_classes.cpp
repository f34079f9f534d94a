#include "steinercut/separators/load_classes.hpp"

#include "steinercut/graph/checked.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

namespace {
/// A demand that is this share above whole loads may be so only by rounding.
constexpr double rounding = 1e-12;
} // namespace

void require_fitting(const Graph &graph, Values value, const Loads &loads) {
    require(loads.capacity > 0, "the capacity must be positive");
    require_per_edge(graph, value, loads.edge.empty() ? value : loads.edge);
    require_per_node(graph, loads.node, loads.depot,
                     loads.terminal.empty() ? loads.depot : loads.terminal);
}

LoadClasses::LoadClasses(const Graph &graph, Values value, const Loads &loads)
    : capacity(loads.capacity), load(loads.node), depot(loads.depot) {
    require_fitting(graph, value, loads);
    std::vector<double> half(graph.edge_count());
    for (int edge = 0; edge < std::ssize(loads.edge); ++edge) {
        half[edge] = loads.edge[edge] / 2;
        load[graph.edge(edge).tail] += half[edge];
        load[graph.edge(edge).head] += half[edge];
    }
    terminals.assign(loads.terminal.begin(), loads.terminal.end());
    terminals.resize(graph.node_count());
    DisjointSets sets(graph.node_count());
    const Partition apart = sets.partition();
    members = apart.classes();
    support = contract(graph, value, apart.label, apart.count);
    halves = contract(graph, half, apart.label, apart.count);
    const Nodes depots = members_of(depot);
    for (int node : depots)
        sets.unite(depots.front(), node);
    merge(sets.partition());
}

void LoadClasses::merge(const Partition &partition) {
    support = contract(support.graph, support.weight, partition.label, partition.count);
    halves = contract(halves.graph, halves.weight, partition.label, partition.count);
    std::vector<Nodes> joint_members(partition.count);
    std::vector<double> joint_load(partition.count);
    std::vector<int> joint_terminals(partition.count);
    Flags joint_depot(partition.count);
    for (int own = 0; own < count(); ++own) {
        const int label = partition.label[own];
        std::ranges::copy(members[own], std::back_inserter(joint_members[label]));
        joint_load[label] += load[own];
        joint_terminals[label] += terminals[own];
        joint_depot[label] |= depot[own];
    }
    members = std::move(joint_members);
    load = std::move(joint_load);
    terminals = std::move(joint_terminals);
    depot = std::move(joint_depot);
}

double vehicles_for(double load, double capacity, bool has_terminal) {
    // A running sum may leave a trace of a load that has been taken away again.
    const double loads = load / capacity * (1 - rounding) - rounding;
    return std::max(std::ceil(loads), has_terminal ? 1.0 : 0.0);
}

double vehicles_for(const Graph &graph, const Loads &loads, const Flags &inside) {
    const auto depot = std::ranges::find(loads.depot, 1);
    const bool has_depots = depot != loads.depot.end() && inside[depot - loads.depot.begin()];
    const auto is_served = [&](int node) { return bool(inside[node]) != has_depots; };
    double load = 0;
    bool has_terminal = false;
    for (int node = 0; node < graph.node_count(); ++node)
        if (is_served(node)) {
            load += loads.node[node];
            has_terminal |= !loads.terminal.empty() && loads.terminal[node];
        }
    for (int edge = 0; edge < std::ssize(loads.edge); ++edge)
        if (is_served(graph.edge(edge).tail) || is_served(graph.edge(edge).head))
            load += loads.edge[edge];
    return vehicles_for(load, loads.capacity, has_terminal);
}

std::vector<double> degrees_in(const WeightedGraph &weighted) {
    std::vector<double> degree(weighted.graph.node_count());
    for (int edge = 0; edge < weighted.graph.edge_count(); ++edge) {
        degree[weighted.graph.edge(edge).tail] += weighted.weight[edge];
        degree[weighted.graph.edge(edge).head] += weighted.weight[edge];
    }
    return degree;
}

} // namespace steinercut
