#pragma once

#include "steinercut/graph/graph.hpp"
#include "steinercut/ordered/oracle.hpp"

#include <optional>

namespace steinercut {

/// A convex combination of edge sets that meet one requirement, moved to fit under a design.
///
/// If none fits, the least excess over the design is the normal of a plane between the design and
/// all such sets. It is found by the pairwise Frank-Wolfe method on half the squared excess. The
/// sets are kept from one design to the next, since most of them serve again.
class Mixture {
  public:
    explicit Mixture(int requirement) : requirement_(requirement) {}

    /// The excess on each edge, or nothing if its norm falls below `least_distance` or settles too
    /// slowly. It is only a guess at a cut, and is all zero if the support holds no set. `support`
    /// lists the edges whose value is above the LP's noise, and all others must be absent in the
    /// oracle.
    std::optional<std::vector<double>> excess_over(Values design, std::span<const int> support,
                                                   double least_distance, Oracle &oracle);

  private:
    struct Member {
        std::vector<int> edges;
        double share = 0;
        /// The edges of fractional value, since only they can have an excess.
        std::vector<int> fractional;
    };

    void keep_usable(Values design);
    void admit(std::vector<int> edges, double share, Values design);
    void measure(Values design, std::span<const int> support);
    double excess(int edge) const { return std::max(surplus_[edge], 0.0); }
    std::vector<double> all_excess() const;
    double excess_along(const Member &member) const;
    void shift(Member &from, Member &to);

    int requirement_;
    std::vector<Member> members_;
    /// The combination less the design, on each edge.
    std::vector<double> surplus_;
    /// The edges that lose and gain in a shift.
    std::vector<int> losing_, gaining_;
};

} // namespace steinercut
