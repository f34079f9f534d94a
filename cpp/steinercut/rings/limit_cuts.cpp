#include "steinercut/rings/limit_cuts.hpp"

#include "steinercut/tolerances.hpp"

#include <numeric>
#include <stdexcept>

namespace steinercut {

namespace {

constexpr double tolerance = tolerances::clear_violation;
/// The reach cuts of one point overlap much, so a few of them do the work of all.
constexpr int most_reach_cuts = 20;

// Items that are too heavy together cannot all be taken, nor can as many once items at least as
// heavy as each of them are added. At an integer point this checks the limit exactly, which a
// solver does only within its tolerance.
Cuts cover_cuts(const LimitSeparator::Knapsack &knapsack, Values point) {
    const auto &columns = knapsack.columns;
    const auto &weights = knapsack.weights;
    const double limit = knapsack.limit;
    std::vector<int> items;
    for (int item = 0; item < std::ssize(columns); ++item)
        if (weights[item] > 0 && point[columns[item]] > tolerances::lp_noise)
            items.push_back(item);
    std::ranges::stable_sort(items, {},
                             [&](int item) { return (1 - point[columns[item]]) / weights[item]; });
    Flags in_cover(columns.size(), 0);
    Cut cut{{}, 1, 0, {}};
    double total = 0;
    double heaviest = 0;
    for (auto item = items.begin(); item != items.end() && total <= limit; ++item) {
        total += weights[*item];
        heaviest = std::max(heaviest, weights[*item]);
        in_cover[*item] = 1;
        cut.rhs -= 1;
    }
    if (total <= limit)
        return {};
    for (std::size_t item = 0; item < columns.size(); ++item)
        if (in_cover[item] || weights[item] >= heaviest)
            cut.terms.push_back({columns[item], -1});
    cut.violation = -cut.slack(point);
    return cut.violation > tolerance ? Cuts{cut} : Cuts{};
}

} // namespace

// Of stops no two of which fit into one trip within the budget, the ring holds at most one.
Cuts LimitSeparator::reach_cuts(Values point) const {
    const auto value = [&](int stop) { return point[on_ring_[stop - 1]]; };
    Nodes stops(on_ring_.size());
    std::iota(stops.begin(), stops.end(), 1);
    std::ranges::stable_sort(stops, std::greater{}, value);
    const auto too_far = [&](int first, int second) {
        return distances_(0, first) + distances_(first, second) + distances_(second, 0) > budget_;
    };
    const auto exclude_each_other = [&](int a, int b) {
        return a != b && too_far(a, b) && too_far(b, a);
    };
    Cuts cuts;
    for (int first : stops) {
        if (value(first) < tolerance)
            break;
        Cut cut{{{on_ring_[first - 1], -1}}, -1, 0, {first}};
        for (int stop : stops)
            if (std::ranges::all_of(cut.nodes,
                                    [&](int other) { return exclude_each_other(stop, other); })) {
                cut.nodes.push_back(stop);
                cut.terms.push_back({on_ring_[stop - 1], -1});
            }
        cut.violation = -cut.slack(point);
        if (cut.violation > tolerance)
            cuts.push_back(std::move(cut));
    }
    return best_cuts(std::move(cuts), Ranking::violation, most_reach_cuts);
}

Round LimitSeparator::separate(Values point) const {
    const auto in_point = [&](int column) { return 0 <= column && column < std::ssize(point); };
    bool fits =
        std::ssize(on_ring_) + 1 == distances_.size() && std::ranges::all_of(on_ring_, in_point);
    for (const auto &[columns, weights, limit] : knapsacks_)
        fits = fits && columns.size() == weights.size() && std::ranges::all_of(columns, in_point);
    if (!fits)
        throw std::invalid_argument("the columns do not fit the point or the stops");
    Round round;
    for (const Knapsack &knapsack : knapsacks_)
        round.run(Family::cover, [&] { return cover_cuts(knapsack, point); });
    if (budget_ < infinity)
        round.run(Family::reach, [&] { return reach_cuts(point); });
    return round;
}

} // namespace steinercut
