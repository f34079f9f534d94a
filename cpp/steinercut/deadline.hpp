#pragma once

#include <atomic>
#include <chrono>
#include <limits>

namespace steinercut {

/// A time limit that another thread can also end early.
class Deadline {
  public:
    explicit Deadline(double seconds = std::numeric_limits<double>::infinity())
        : seconds_(seconds) {}

    double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    double remaining() const { return cancelled_ ? 0.0 : seconds_ - elapsed(); }
    bool expired() const { return remaining() <= 0; }
    void cancel() { cancelled_ = true; }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
    double seconds_;
    std::atomic<bool> cancelled_ = false;
};

} // namespace steinercut
