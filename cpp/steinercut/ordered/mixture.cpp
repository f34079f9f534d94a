#include "steinercut/ordered/mixture.hpp"

#include "steinercut/tolerances.hpp"

#include <cmath>

namespace steinercut {

namespace {

constexpr int most_shifts = 250;
constexpr int steps_per_set = 300;
/// Steps of the secant method for the length of a shift.
constexpr int secant_steps = 3;
/// Sets without a share are forgotten once there are more than this many in all.
constexpr std::size_t most_members = 30;
/// The search ends once the plane is this share of the excess away from the design.
constexpr double deep_enough = 0.6;
/// The norm of the excess, in the oracle's whole weights.
constexpr double resolution = 10'000;

} // namespace

void Mixture::admit(std::vector<int> edges, double share, Values design) {
    std::ranges::sort(edges);
    Member &member = members_.emplace_back(Member{std::move(edges), share, {}});
    for (int edge : member.edges)
        if (design[edge] < 1 - tolerances::lp_noise)
            member.fractional.push_back(edge);
}

void Mixture::keep_usable(Values design) {
    const bool crowded = members_.size() > most_members;
    const auto is_bought = [&](int edge) { return design[edge] > tolerances::lp_noise; };
    std::vector<Member> known;
    known.swap(members_);
    for (Member &member : known)
        if ((member.share > 0 || !crowded) && std::ranges::all_of(member.edges, is_bought))
            admit(std::move(member.edges), member.share, design);
}

/// Makes the shares add up to 1, and works out the surplus.
void Mixture::measure(Values design, std::span<const int> support) {
    double total = 0;
    for (const Member &member : members_)
        total += member.share;
    surplus_.assign(design.size(), 0);
    for (Member &member : members_) {
        member.share = total > 0 ? member.share / total : 1 / double(members_.size());
        for (int edge : member.fractional)
            surplus_[edge] += member.share;
    }
    for (int edge : support)
        surplus_[edge] -= design[edge];
}

double Mixture::excess_along(const Member &member) const {
    double total = 0;
    for (int edge : member.fractional)
        total += excess(edge);
    return total;
}

std::vector<double> Mixture::all_excess() const {
    std::vector<double> all;
    for (int edge = 0; edge < std::ssize(surplus_); ++edge)
        all.push_back(excess(edge));
    return all;
}

/// Moves about the share that lowers the squared excess most.
void Mixture::shift(Member &from, Member &to) {
    losing_.clear();
    gaining_.clear();
    std::ranges::set_difference(from.fractional, to.fractional, std::back_inserter(losing_));
    std::ranges::set_difference(to.fractional, from.fractional, std::back_inserter(gaining_));
    const auto slope_at = [&](double share) {
        double slope = 0;
        for (int edge : gaining_)
            slope += std::max(surplus_[edge] + share, 0.0);
        for (int edge : losing_)
            slope -= std::max(surplus_[edge] - share, 0.0);
        return slope;
    };
    struct Probe {
        double share, slope;
    };
    Probe low{0, slope_at(0)};
    Probe high{from.share, slope_at(from.share)};
    if (low.slope >= 0)
        return;
    double share = from.share;
    for (int step = 0; step < secant_steps && high.slope > 0; ++step) {
        share = std::lerp(low.share, high.share, low.slope / (low.slope - high.slope));
        const Probe between{share, slope_at(share)};
        (between.slope < 0 ? low : high) = between;
    }
    from.share -= share;
    to.share += share;
    for (int edge : losing_)
        surplus_[edge] -= share;
    for (int edge : gaining_)
        surplus_[edge] += share;
}

std::optional<std::vector<double>> Mixture::excess_over(Values design, std::span<const int> support,
                                                        double least_distance, Oracle &oracle) {
    keep_usable(design);
    if (members_.empty()) {
        for (int edge : support)
            oracle.set_weight(edge, int(resolution * std::max(1 - design[edge], 0.0)));
        if (!oracle.find(requirement_, Oracle::absent, steps_per_set, Oracle::absent).found)
            return std::vector<double>(design.size(), 0);
        admit(oracle.found_edges(), 1, design);
    }
    measure(design, support);
    for (int shifts = 0; shifts < most_shifts; ++shifts) {
        double squared = 0;
        double at_design = 0;
        for (int edge : support) {
            squared += excess(edge) * excess(edge);
            at_design += excess(edge) * design[edge];
        }
        if (squared < least_distance * least_distance)
            return std::nullopt;
        std::size_t lightest = 0;
        std::size_t heaviest = 0;
        double least = infinity;
        double most = -infinity;
        for (std::size_t index = 0; index < members_.size(); ++index) {
            const double along = excess_along(members_[index]);
            if (along < least) {
                least = along;
                lightest = index;
            }
            if (along > most && members_[index].share > 0) {
                most = along;
                heaviest = index;
            }
        }
        // The oracle is asked only when all known sets lie beyond the plane.
        if (const double plane = at_design + deep_enough * squared; least > plane) {
            const double scale = resolution / std::sqrt(squared);
            for (int edge : support)
                oracle.set_weight(edge, int(std::ceil(scale * excess(edge))));
            const int limit = int(scale * plane);
            if (!oracle.find(requirement_, limit, steps_per_set, limit).found)
                return all_excess();
            lightest = members_.size();
            admit(oracle.found_edges(), 0, design);
        }
        shift(members_[heaviest], members_[lightest]);
    }
    return std::nullopt;
}

} // namespace steinercut
