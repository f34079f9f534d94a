#pragma once

#include <algorithm>
#include <vector>

namespace steinercut {

/// Finds the lightest set of edges that meets one of several requirements, under whole weights.
/// Every solution meets every requirement, and adding edges to a set never spoils it.
class Oracle {
  public:
    /// The weight of an edge that cannot be used. All others are below it, and not negative.
    static constexpr int absent = 1 << 22;

    struct Outcome {
        /// No set is lighter than this, even if the steps ran out. It is at most the limit.
        int bound;
        /// Whether a set below the limit was found.
        bool found;
    };

    virtual ~Oracle() = default;

    virtual int requirement_count() const = 0;
    /// False only if the edge never helps to meet the requirement.
    virtual bool concerns(int requirement, int edge) const = 0;
    virtual int weight(int edge) const = 0;
    virtual void set_weight(int edge, int weight) = 0;
    /// Looks among the sets lighter than `limit`, with at most about `steps` branchings.
    /// It stops at the first set whose weight is at most `enough`.
    virtual Outcome find(int requirement, int limit, int steps, int enough) = 0;
    /// The lightest set that the last search found.
    virtual std::vector<int> found_edges() = 0;

  protected:
    /// The state of one branch-and-bound search.
    struct Progress {
        /// The weight to beat, and the least bound of a branch that was given up.
        int limit = 0, given_up = 0;
        int steps_left = 0, enough = 0;
        bool found = false;

        Progress() = default;
        Progress(int below, int steps, int light_enough)
            : limit(std::min(below, absent)), given_up(limit), steps_left(steps),
              enough(light_enough) {}

        /// Notes a set of this weight, and returns whether it is the lightest so far.
        bool improves(int weight) {
            if (weight >= limit)
                return false;
            limit = weight;
            found = true;
            steps_left = weight <= enough ? 0 : steps_left;
            return true;
        }
        /// Whether to search a branch with this bound, which takes a step.
        bool branches_at(int bound) {
            if (bound < limit && --steps_left >= 0)
                return true;
            given_up = std::min(given_up, bound);
            return false;
        }
        Outcome outcome() const { return {std::min(limit, given_up), found}; }
    };
};

} // namespace steinercut
