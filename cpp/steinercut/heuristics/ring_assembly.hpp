#pragma once

#include "steinercut/heuristics/prize_search.hpp"

namespace steinercut {

/// Edge assembly crossover for directed rings through node 0 that may leave customers out.
///
/// A ring is given by the successor of each node, and a customer that is left out is its own. So a
/// child takes a choice of customers from its second parent just as it takes a choice of steps.
/// Each subtour that this leaves is joined to another or dropped, whichever costs less.
class RingAssembly {
  public:
    /// What a unit of length and a unit of demand cost, in prizes.
    struct Prices {
        double length = 0, demand = 0;
    };
    struct Totals {
        double prize = 0, length = 0, demand = 0;
    };
    struct Child {
        std::vector<Edge> removed, added;
        /// What it has more than its first parent.
        Totals more;
    };

    /// All three must outlive the assembly.
    RingAssembly(const Distances &distances, const Vicinities &vicinities,
                 const PrizeProblem &problem);

    /// Adds a step and the customer at its tail to the totals, `times` over. A loop adds nothing.
    void count(Edge step, int times, Totals &totals) const;
    /// Returns the number of children that the two rings have. They are numbered at random.
    int mate(const Nodes &first, const Nodes &second, Random &random);
    /// Good until the next call.
    const Child &child(int number, Prices prices);

  private:
    struct Joint {
        double length = infinity;
        int inner = -1, outer = -1;
    };

    void link(int tail, int head);
    /// The nodes of the smallest subtour without the depot, if there is one.
    Nodes smallest_subtour();
    Joint best_joint(const Nodes &subtour) const;
    void mend(const Nodes &subtour, Prices prices);

    const Distances &distances_;
    const Vicinities &vicinities_;
    const PrizeProblem &problem_;
    Nodes first_, next_, previous_;
    /// The steps of the second parent that each child takes.
    std::vector<std::vector<Edge>> swaps_;
    /// The nodes whose successors may differ from the first parent's.
    Nodes changed_;
    Flags is_changed_;
    /// For each node on a tour, the node by which that tour was found.
    Nodes tour_of_;
    Child child_;
};

} // namespace steinercut
