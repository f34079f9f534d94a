#pragma once

#include "steinercut/heuristics/candidates.hpp"

#include <random>

namespace steinercut {

/// Edge assembly crossover (Nagata and Kobayashi): children of one tour that take a few edges from
/// another. One object serves one thread.
///
/// The edges in which the parents differ fall into cycles that alternate between the two. A child
/// swaps one such cycle, which keeps all degrees but may leave several subtours; these are then
/// joined, smallest first, by the cheapest exchange of two edges.
///
/// Each stop has two ports: 2v, where the first parent enters it, and 2v + 1, where it leaves. An
/// edge joins two ports, and on one-way streets always one of each kind.
class EdgeAssembly {
  public:
    struct Change {
        /// Each from tail to head.
        std::vector<Edge> removed, added;
        double gain = 0;
    };

    explicit EdgeAssembly(const Candidates &near);

    /// Returns the number of children that the two orders have. They are numbered at random.
    int mate(const Nodes &first, const Nodes &second, std::mt19937 &random);
    /// How a child differs from the first parent; good until the next call. A child is given up,
    /// with a gain of zero, once it is clearly longer than that parent.
    const Change &change(int child);
    /// The child must have a gain.
    Nodes order(int child);

  private:
    struct Stretch {
        int first, length, subtour;
    };
    struct Exchange {
        double cost;
        int inner = -1, outer = -1;
    };

    int size() const { return near_.size(); }
    int first_parent_mate(int port) const;
    Edge edge(int port, int other) const;
    double length(int port, int other) const;

    void trace_directed_cycles(const Nodes &second);
    void trace_undirected_cycles(const Nodes &second, std::mt19937 &random);
    void link(int port, int other);
    double shifted(int port, int other) const;
    bool build(int child);
    void undo();
    int find_subtours();
    int stretch_at(int stop) const;
    bool join_smallest_subtour(double &gain);
    void try_exchange(int inner, int stop, double first_step, Exchange &best) const;
    void try_neighbours(int inner, Exchange &best) const;
    void try_cut_ends(Exchange &best) const;

    const Candidates &near_;
    /// The least shifted length of any edge at each port.
    std::vector<double> shortest_;
    Nodes order_, position_;
    /// The port at the other end of each port's edge, in the child being built.
    std::vector<int> mate_;
    /// The shifted length of each port's edge, now and in the first parent.
    std::vector<double> length_, parent_length_;
    /// How far a child may be behind while its subtours are joined: the length of a usual edge.
    double allowance_ = 0;
    std::vector<int> changed_ports_;
    Flags is_changed_, in_subtour_;
    /// Ports p0, p1, ...: the first parent joins p0 to p1, and the second p1's stop to p2's.
    std::vector<std::vector<int>> cycles_;
    /// The pieces of the first parent that a child keeps, by position.
    std::vector<Stretch> stretches_;
    std::vector<int> subtour_sizes_;
    Nodes members_;
    Change change_;
};

} // namespace steinercut
