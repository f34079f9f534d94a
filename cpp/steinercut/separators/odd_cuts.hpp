#pragma once

#include "steinercut/separators/cut.hpp"

namespace steinercut {

struct WeightedSet {
    Nodes nodes;
    double weight = infinity;
};

/// The lightest cut with an odd number of flagged nodes on each side (Padberg and Rao).
/// One Gomory-Hu tree. Throws std::invalid_argument unless their total is even and positive.
WeightedSet minimum_odd_cut(const Graph &graph, Values capacity, const Flags &odd);

/// A cut with an odd number of its edges chosen as teeth.
struct ToothedCut {
    Nodes handle;
    std::vector<int> teeth, others;
    double weight = 0;
};

/// Finds toothed cuts lighter than 1, where an edge weighs `as_tooth` or `as_other`. The two
/// weights are non-negative and add up to at least 1.
class ToothedCutFinder {
  public:
    /// A weight that keeps an edge out of a role: no cut with it is light enough.
    static constexpr double forbidden = 2;

    /// Cuts must be lighter than 1 by more than `tolerance`. The graph must outlive the finder.
    ToothedCutFinder(const Graph &graph, std::vector<double> as_tooth, std::vector<double> as_other,
                     double tolerance);

    /// Handles of one node.
    std::vector<ToothedCut> at_nodes() const;
    /// Handles that are components of the edges whose lighter weight exceeds `threshold`.
    std::vector<ToothedCut> at_components(double threshold) const;
    /// Includes a lightest one: some cut of the Gomory-Hu tree is (Letchford, Reinelt and Theis).
    std::vector<ToothedCut> exactly() const;

  private:
    void try_handle(Nodes handle, const std::vector<int> &crossing,
                    std::vector<ToothedCut> &found) const;

    const Graph &graph_;
    std::vector<double> as_tooth_, as_other_, lighter_;
    double limit_;
};

/// Cocircuit inequalities w(delta(S) - H) - w(H) >= 1 - |H| for odd H in delta(S), w in [0, 1].
/// Valid because the edges used an odd number of times meet every cut evenly, so never in H alone.
ToothedCutFinder cocircuit_finder(const Graph &graph, Values value, double tolerance);
/// The inequalities of what that finder found.
Cuts cocircuit_rows(std::vector<ToothedCut> found);

} // namespace steinercut
