#include "steinercut/heuristics/candidates.hpp"

#include <span>
#include <stdexcept>

namespace steinercut {

namespace {

/// The potentials are fitted on this many stops of each list, in so many passes.
constexpr int fitted_count = 24;
constexpr int passes = 8;

/// Keeps the `count` nearest in a list that stays sorted.
void offer(Candidates::List &list, Distances::Near near, int count) {
    if (std::ssize(list) == count) {
        if (near.distance >= list.back().distance)
            return;
        list.pop_back();
    }
    list.insert(std::ranges::upper_bound(list, near.distance, {}, &Distances::Near::distance),
                near);
}

} // namespace

Candidates::Candidates(const Distances &distances, bool directed, int count)
    : distances_(distances), directed_(directed), leaving_(size(), 0), entering_(size(), 0) {
    if (directed ? distances.matrix().empty() : !distances.symmetric())
        throw std::invalid_argument("the distances are not symmetric, or not all known");
    list_nearest(fitted_count);
    // No more than about a tour: a distance that stands for "no road" would drown all others.
    double largest_step = 0;
    for (const List &list : after_)
        largest_step += list.size() > 1 ? list[directed ? 0 : 1].distance : 0;
    balance(largest_step);
    list_nearest(fitted_count);
    balance(largest_step);
    list_nearest(count);
}

Candidates Candidates::widened(const Candidates &other, int count) const {
    Candidates wider = *this;
    const auto add = [&](List &list, Distances::Near near) {
        if (!std::ranges::count(list, near.stop, &Distances::Near::stop))
            offer(list, near, size());
    };
    const auto nearest = [&](const List &list) {
        return std::span(list).first(std::min<std::size_t>(count, list.size()));
    };
    for (int stop = 0; stop < size(); ++stop) {
        for (const auto &next : nearest(other.after(stop)))
            add(wider.after_[stop], {next.stop, (*this)(stop, next.stop)});
        for (const auto &last : nearest(other.before(stop)))
            add(wider.before_[stop], {last.stop, (*this)(last.stop, stop)});
    }
    return wider;
}

void Candidates::list_nearest(int count) {
    after_.assign(size(), {});
    before_.assign(size(), {});
    for (int from = 0; from < size(); ++from) {
        const auto meet = [&](int to) {
            const double distance = (*this)(from, to);
            offer(after_[from], {to, distance}, count);
            if (directed_)
                offer(before_[to], {from, distance}, count);
        };
        if (distances_.matrix().empty()) {
            for (const Distances::Near &near : distances_.known(from))
                if (near.stop != from)
                    meet(near.stop);
            continue;
        }
        // Each stop meets the others in an order of its own, so that ties do not favour a few.
        for (int ahead = 1; ahead < size(); ++ahead)
            meet(from + ahead < size() ? from + ahead : from + ahead - size());
    }
    if (!directed_)
        before_ = after_;
}

// Coordinate ascent on the dual of the assignment or 2-matching problem: each potential moves
// towards where just as many shifted distances are negative as a tour uses.
void Candidates::balance(double largest_step) {
    const std::size_t used = directed_ ? 1 : 2;
    std::vector<double> shifted;
    const auto step = [&] {
        if (shifted.size() <= used)
            return 0.0;
        std::ranges::partial_sort(shifted, shifted.begin() + used + 1);
        const double beyond = std::min((shifted[used] - shifted[used - 1]) / 2, largest_step);
        return (shifted[used - 1] + beyond) / 2;
    };
    for (int pass = 0; pass < passes; ++pass)
        for (int stop = 0; stop < size(); ++stop) {
            shifted.clear();
            for (const auto &near : after_[stop])
                shifted.push_back((*this)(stop, near.stop));
            leaving_[stop] += step();
            if (!directed_) {
                entering_[stop] = leaving_[stop];
                continue;
            }
            shifted.clear();
            for (const auto &near : before_[stop])
                shifted.push_back((*this)(near.stop, stop));
            entering_[stop] += step();
        }
}

} // namespace steinercut
