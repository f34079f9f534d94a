#include "steinercut/team.hpp"

#include <system_error>
#include <utility>

namespace steinercut {

Team::Team(int size) {
    if (size > 1)
        size = std::min(size, static_cast<int>(std::thread::hardware_concurrency()));
    failures_.resize(std::max(size, 1));
    helpers_.reserve(failures_.size() - 1);
    try {
        for (int member = 1; member < size; ++member)
            helpers_.emplace_back(&Team::help, this, member);
    } catch (const std::system_error &) {
        // The system has no more threads to give, and a smaller team does the same work.
    }
}

Team::~Team() {
    is_dismissed_ = true;
    for (std::thread &helper : helpers_)
        helper.join();
}

void Team::share_out(int count, const Work &work) {
    work_ = &work;
    count_ = count;
    next_item_ = 0;
    helping_ = size() - 1;
    ++loops_;
    take_items(0);
    while (helping_ > 0)
        std::this_thread::yield();
    for (std::exception_ptr &failure : failures_)
        if (failure)
            std::rethrow_exception(std::exchange(failure, nullptr));
}

void Team::help(int member) {
    for (long done = 0; !is_dismissed_;) {
        if (loops_ == done) {
            std::this_thread::yield();
            continue;
        }
        take_items(member);
        ++done;
        --helping_;
    }
}

void Team::take_items(int member) {
    try {
        for (int item = next_item_++; item < count_; item = next_item_++)
            (*work_)(item, member);
    } catch (...) {
        failures_[member] = std::current_exception();
    }
}

} // namespace steinercut
