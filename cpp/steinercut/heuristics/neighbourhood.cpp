#include "steinercut/heuristics/neighbourhood.hpp"

#include <stdexcept>

namespace steinercut {

namespace {

/// The neighbours that a search tries at each stop.
constexpr int neighbour_count = 8;
/// The potentials are fitted on more than that, since the shift changes who is nearest.
constexpr int candidate_count = 24;
// Rough potentials are enough: candidates are chosen twice, with a few passes after each.
constexpr int rounds = 2;
constexpr int passes = 6;
/// A potential moves only part of the way, since its neighbours move too.
constexpr double damping = 0.5;

/// The sum of each stop's distance to its second nearest: no more than twice any tour.
double tour_scale(const std::vector<std::vector<Distances::Near>> &nearest) {
    double total = 0;
    for (const auto &list : nearest)
        total += list.size() > 1 ? list[1].distance : 0;
    return total;
}

} // namespace

// Coordinate ascent on the dual of the 2-matching problem: each potential moves to where just two
// of the stop's edges have negative shifted length.
Neighbourhood::Neighbourhood(const Distances &distances)
    : distances_(distances), potential_(distances.size(), 0), lists_(distances.size()) {
    if (!distances.symmetric())
        throw std::invalid_argument("the distances are not symmetric");
    std::vector<double> shifted;
    double largest_step = 0;
    for (int round = 0; round < rounds; ++round) {
        for (int stop = 0; stop < distances.size(); ++stop)
            lists_[stop] = distances.nearest(stop, candidate_count, potential_);
        if (round == 0)
            largest_step = tour_scale(lists_);
        for (int pass = 0; pass < passes; ++pass)
            for (int stop = 0; stop < distances.size(); ++stop) {
                shifted.clear();
                for (const auto &near : lists_[stop])
                    shifted.push_back(distances(stop, near.stop) - potential_[near.stop]);
                if (shifted.size() < 3)
                    continue;
                std::ranges::partial_sort(shifted, shifted.begin() + 3);
                // A distance that stands for "no road" would drown all others in the shift.
                const double step = std::min((shifted[2] - shifted[1]) / 2, largest_step);
                potential_[stop] += damping * (shifted[1] + step - potential_[stop]);
            }
    }
    for (int stop = 0; stop < distances.size(); ++stop) {
        auto &list = lists_[stop];
        for (auto &near : list)
            near.distance = (*this)(stop, near.stop);
        std::ranges::stable_sort(list, {}, &Distances::Near::distance);
        list.resize(std::min<std::size_t>(list.size(), neighbour_count));
    }
}

} // namespace steinercut
