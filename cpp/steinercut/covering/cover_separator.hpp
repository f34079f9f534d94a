#pragma once

#include "steinercut/covering/odd_sets.hpp"
#include "steinercut/covering/window_cuts.hpp"
#include "steinercut/separators/round.hpp"

namespace steinercut {

/// Finds cuts for the walks of a covering task, and remembers them: a cut that has left the LP is
/// often needed again, and zero-half cuts build on earlier ones. One object serves one thread.
class CoverSeparator {
  public:
    /// The task must outlive this.
    CoverSeparator(const Covering &task, unsigned seed)
        : task_(task), odd_sets_(task), random_(seed) {}

    /// Up to `limit` cuts at a point that is balanced and covers each group. `Effort::heuristic`
    /// leaves out the zero-half cuts.
    Round separate(Values point, Effort effort, const WindowEffort &windows, int limit,
                   const Deadline &deadline);

  private:
    struct Pooled {
        Cut cut;
        /// The last round in which it was nearly tight, or violated.
        long used;
    };

    const Covering &task_;
    OddSets odd_sets_;
    std::mt19937 random_;
    long round_ = 0;
    std::vector<Pooled> pool_;
    /// Of the recent points. An LP dodges a cut around an odd set by taking in one more junction;
    /// the cuts of the mean lie beyond all its recent dodges.
    std::vector<double> mean_;
};

} // namespace steinercut
