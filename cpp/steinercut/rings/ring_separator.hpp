#pragma once

#include "steinercut/heuristics/distances.hpp"
#include "steinercut/rings/ring_point.hpp"
#include "steinercut/separators/round.hpp"

namespace steinercut {

/// One round of cuts for a ring model. An edge that is a return trip, to one customer and back, has
/// a binary column that counts as two crossings. Safe to call from several threads.
class RingSeparator {
  public:
    struct Settings {
        /// Sundar and Rathinam's families, in their order, and no others.
        bool as_published = false;
        /// How many shrunk graphs to search for combs.
        int shrinkings = 0;
        bool odd_holes = false;
        /// The costs of assignments, which must outlive the separator. With them, the heuristic
        /// effort looks only at balls.
        const Distances *assignment = nullptr;
        /// The model has a payment per customer in place of assignment arcs. This needs the costs.
        bool payments = false;
        int threads = 1;
    };

    RingSeparator(RingModel model, Flags return_trips, Settings settings);

    int column_count() const {
        return model_.column_count() + (settings_.payments ? int(model_.customers().size()) : 0);
    }
    /// At `Effort::integer` the deadline is ignored, since no cut there means a solution.
    Round separate(Values point, Effort effort, int limit, unsigned seed,
                   const Deadline &deadline) const;

  private:
    RingModel model_;
    Flags return_trips_;
    Settings settings_;
};

} // namespace steinercut
