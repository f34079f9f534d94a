#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/ordered/mixture.hpp"
#include "steinercut/separators/cut.hpp"

namespace steinercut {

/// Cuts between a fractional design and the convex hull of the edge sets that meet a requirement
/// (Fenchel cuts). For a tour's cycles they imply all that formulation (Q) says about the design.
///
/// A `Mixture` suggests weights, which are rounded to small whole numbers. The right side is the
/// oracle's bound on the lightest set, so the cut is valid whatever the weights are.
class HullCuts {
  public:
    struct Effort {
        /// A design that is nearer than this to a hull is taken to lie within it.
        double least_distance;
        /// A call ends at so many cuts or requirements, and the next one goes on from there.
        int most_cuts, most_requirements;
    };

    explicit HullCuts(Oracle &oracle);

    /// The edges of `lifted` get the least valid coefficients, in that order. Any other edge of
    /// value zero is taken to meet the cut by itself.
    Cuts separate(Values design, std::span<const int> lifted, Effort effort,
                  const Deadline &deadline);

  private:
    /// A cut on the support alone, with a weight for each of its edges.
    struct Plane {
        std::vector<int> weights;
        int rhs = 0;
        /// The distance to the design.
        double depth = 0;
    };

    Plane rounded(int requirement, Values normal, Values design);
    void lower_weight(int requirement, int edge, int rhs);
    Cut lift(int requirement, const Plane &plane, std::span<const int> lifted,
             const Deadline &deadline);

    Oracle &oracle_;
    std::vector<Mixture> mixtures_;
    int next_requirement_ = 0;
    int edge_count_ = 0;
    /// The edges of positive value, the largest first.
    std::vector<int> support_;
};

} // namespace steinercut
