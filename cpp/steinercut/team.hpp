#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace steinercut {

/// How many of `most` threads are worth having, if each pays off from so much work on.
inline int threads_for(double work, double work_per_thread, int most) {
    return static_cast<int>(std::clamp(work / work_per_thread, 1.0, std::max(most, 1) * 1.0));
}

/// Threads that share out loops. Between two loops they spin, since a loop may be over before a
/// sleeping thread has woken. So a team should live only while it has work.
class Team {
  public:
    /// The caller's own thread is member 0. There are no more members than the machine has cores.
    explicit Team(int size);
    ~Team();
    Team(const Team &) = delete;
    Team &operator=(const Team &) = delete;

    int size() const { return static_cast<int>(helpers_.size()) + 1; }

    using Work = std::function<void(int item, int member)>;
    /// Does the work for each item below `count`. A member that is free takes the next item.
    /// Returns when all members are done, and throws what any of them has thrown.
    void share_out(int count, const Work &work);

  private:
    void help(int member);
    void take_items(int member);

    std::vector<std::thread> helpers_;
    std::vector<std::exception_ptr> failures_;
    const Work *work_ = nullptr;
    int count_ = 0;
    std::atomic<int> next_item_ = 0;
    /// How many loops have begun, and how many helpers are still in the last.
    std::atomic<long> loops_ = 0;
    std::atomic<int> helping_ = 0;
    std::atomic<bool> is_dismissed_ = false;
};

} // namespace steinercut
