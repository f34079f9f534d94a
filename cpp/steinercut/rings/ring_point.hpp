#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/separators/cut.hpp"

// Models of node-disjoint cycles through depots, in which a customer lies on a cycle or not, and
// may then be assigned to a host. They serve the ring star.
namespace steinercut {

/// Column e is x_e, the crossings of edge e. Column m + a is y_a for the arc a from a customer (its
/// tail) to a host. Every customer has one loop arc, which says that it is on a cycle, and
/// x(delta(v)) = 2 y_vv.
class RingModel {
  public:
    /// Throws std::invalid_argument if the arcs are not as described.
    RingModel(Graph graph, Flags depot, std::vector<Edge> arcs);

    const Graph &graph() const { return graph_; }
    int node_count() const { return graph_.node_count(); }
    int column_count() const { return column_count_; }
    const Flags &depot() const { return depot_; }
    const Nodes &customers() const { return customers_; }
    bool at_depot(int edge) const {
        return depot_[graph_.edge(edge).tail] || depot_[graph_.edge(edge).head];
    }
    int on_ring(int customer) const { return on_ring_[customer]; }
    /// The customer's hosts in order, itself included, each with its column.
    const std::vector<Arc> &hosts(int customer) const { return hosts_[customer]; }
    /// The column of an arc, or -1.
    int assignment(int customer, int host) const;

  private:
    Graph graph_;
    Flags depot_;
    Nodes customers_;
    int column_count_;
    std::vector<int> on_ring_;
    std::vector<std::vector<Arc>> hosts_;
};

/// A point of a model, with what the separators share: its support, and ways to write rows.
class RingPoint {
  public:
    /// With `shortest_rows`, a boundary is written through the degree equations if that is shorter.
    /// The model and the values must outlive the point, which serves one thread.
    RingPoint(const RingModel &model, Values values, double tolerance, bool shortest_rows);

    double on_ring(int customer) const { return values[model.on_ring(customer)]; }
    /// Zero for the column -1 of an arc that the model lacks.
    double value_of(int column) const { return column < 0 ? 0 : values[column]; }

    /// Adds x(delta(set)).
    void add_boundary(Cut &cut, const Nodes &set) const;
    /// Adds `coefficient` times the assignments of a customer to the set.
    void add_hosts(Cut &cut, int customer, const Nodes &set, double coefficient) const;
    /// Keeps the cut if it is violated.
    void offer(Cut cut, Cuts &cuts) const;

    const RingModel &model;
    const Values values;
    const double tolerance;
    /// The searches with a flow for each customer end early once it has passed.
    Deadline deadline;
    /// For those same searches.
    int threads = 1;
    /// The edges in use, with their values and columns.
    Graph support;
    std::vector<double> support_value;
    std::vector<int> support_column;

  private:
    bool shortest_rows_;
    mutable Boundary boundary_;
};

} // namespace steinercut
