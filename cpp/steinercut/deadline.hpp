#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <memory>
#include <stdexcept>

namespace steinercut {

/// Thrown by work that has no partial result to give when its deadline passes.
struct OutOfTime : std::runtime_error {
    OutOfTime() : std::runtime_error("the deadline has passed") {}
};

/// A time limit that another thread can also end early. Copies end together.
class Deadline {
  public:
    explicit Deadline(double seconds = std::numeric_limits<double>::infinity())
        : end_(std::make_shared<std::atomic<double>>(seconds)) {}

    double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    double remaining() const { return *end_ + grace_ - elapsed(); }
    bool expired() const { return remaining() <= 0; }
    void throw_if_expired() const {
        if (expired())
            throw OutOfTime();
    }
    void cancel() { *end_ = std::min(end_->load(), elapsed()); }

    /// A deadline that passes `seconds` after this one does, or before if they are negative.
    Deadline extended(double seconds) const {
        Deadline later = *this;
        later.grace_ += seconds;
        return later;
    }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
    std::shared_ptr<std::atomic<double>> end_;
    double grace_ = 0;
};

} // namespace steinercut
