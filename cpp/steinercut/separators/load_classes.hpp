#pragma once

#include "steinercut/graph/partition.hpp"
#include "steinercut/separators/capacity_cuts.hpp"

namespace steinercut {

/// Throws std::invalid_argument unless the arrays fit the graph, and the capacity is positive.
void require_fitting(const Graph &graph, Values value, const Loads &loads);

/// The nodes in classes, with what a point and the loads come to between them. All depots are in
/// one class.
///
/// Half of an edge's demand counts at each of its ends. So a set needs the `load` of its classes,
/// and the `halves` on its boundary.
struct LoadClasses {
    LoadClasses(const Graph &graph, Values value, const Loads &loads);

    int count() const { return static_cast<int>(members.size()); }
    void merge(const Partition &partition);

    double capacity;
    WeightedGraph support, halves;
    std::vector<Nodes> members;
    std::vector<double> load;
    std::vector<int> terminals;
    Flags depot;
};

/// k(S), for a set with this load.
double vehicles_for(double load, double capacity, bool has_terminal);
/// k(S), added up afresh. A set with the depots has the k of its complement.
double vehicles_for(const Graph &graph, const Loads &loads, const Flags &inside);

/// The weight of the edges at each node.
std::vector<double> degrees_in(const WeightedGraph &graph);

} // namespace steinercut
