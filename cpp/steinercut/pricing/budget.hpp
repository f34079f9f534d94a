#pragma once

#include "steinercut/deadline.hpp"

namespace steinercut {

/// Thrown when labels need more work or memory than they may have.
struct OverBudget {};

/// Work is counted in comparisons of labels, so that it is the same in every run.
class Budget {
  public:
    /// For the labels of one direction. A vector that grows needs twice as much for a moment.
    static constexpr std::size_t most_bytes = 128 << 20;

    Budget(double most_work, const Deadline &deadline)
        : most_work_(most_work), deadline_(deadline) {}

    long work = 0;

    /// Throws OverBudget or OutOfTime.
    void check(std::size_t bytes = 0) {
        if (double(work) > most_work_ || bytes > most_bytes)
            throw OverBudget();
        if (work >= next_look_) {
            next_look_ = work + work_between_looks;
            deadline_.throw_if_expired();
        }
    }

  private:
    static constexpr long work_between_looks = 100'000;

    double most_work_;
    Deadline deadline_;
    long next_look_ = 0;
};

} // namespace steinercut
