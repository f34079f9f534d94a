#include "steinercut/ordered/hull_cuts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace steinercut {

namespace {

/// The normal is scaled to each of these largest weights in turn.
constexpr std::array largest_weights = {1, 2, 3, 4, 6, 9, 14, 22};
/// Larger ones are tried only for want of any cut.
constexpr int largest_plain_weight = 6;
/// Small weights lift to sparser rows, so larger ones must cut deeper by this factor.
constexpr double least_gain = 1.15;
/// Rounding may lose depth, down to this share of the least distance.
constexpr double least_depth_share = 0.5;
/// Branchings for a right side, and for a coefficient. Running out only weakens the cut.
constexpr int steps_per_side = 500;
constexpr int steps_per_coefficient = 300;

} // namespace

HullCuts::HullCuts(Oracle &oracle) : oracle_(oracle) {
    for (int requirement = 0; requirement < oracle.requirement_count(); ++requirement)
        mixtures_.emplace_back(requirement);
}

HullCuts::Plane HullCuts::rounded(int requirement, Values normal, Values design) {
    const double largest = std::ranges::max(normal);
    Plane best;
    for (int top : largest_weights) {
        if ((top > largest_plain_weight && best.depth > 0) || (top > 1 && largest == 0))
            break;
        Plane plane;
        double at_design = 0;
        double squared = 0;
        for (int edge : support_) {
            const int weight = largest > 0 ? int(std::lround(top * normal[edge] / largest)) : 0;
            oracle_.set_weight(edge, weight);
            plane.weights.push_back(weight);
            at_design += weight * design[edge];
            squared += weight * weight;
        }
        const int useless = int(at_design);
        plane.rhs = oracle_.find(requirement, useless + top, steps_per_side, useless).bound;
        plane.depth = (plane.rhs - at_design) / std::sqrt(std::max(squared, 1.0));
        if (plane.depth > least_gain * best.depth)
            best = std::move(plane);
    }
    return best;
}

// Sets without the edge already weigh `rhs` or more. Those with it weigh at least `bound` apart
// from it, so the edge needs only the difference.
void HullCuts::lower_weight(int requirement, int edge, int rhs) {
    const int before = oracle_.weight(edge);
    oracle_.set_weight(edge, 0);
    if (before > 0 && oracle_.concerns(requirement, edge)) {
        const int bound = oracle_.find(requirement, rhs, steps_per_coefficient, 0).bound;
        oracle_.set_weight(edge, std::min(before, rhs - bound));
    }
}

Cut HullCuts::lift(int requirement, const Plane &plane, std::span<const int> lifted,
                   const Deadline &deadline) {
    for (std::size_t place = 0; place < support_.size(); ++place)
        oracle_.set_weight(support_[place], plane.weights[place]);
    for (int edge : support_)
        if (!deadline.expired())
            lower_weight(requirement, edge, plane.rhs);
    for (int edge : lifted)
        if (oracle_.weight(edge) == Oracle::absent && !deadline.expired())
            lower_weight(requirement, edge, plane.rhs);
    Cut cut;
    cut.rhs = plane.rhs;
    for (int edge = 0; edge < edge_count_; ++edge) {
        if (oracle_.weight(edge) > 0 && oracle_.concerns(requirement, edge))
            cut.terms.push_back({edge, double(std::min(oracle_.weight(edge), plane.rhs))});
        oracle_.set_weight(edge, Oracle::absent);
    }
    return cut;
}

Cuts HullCuts::separate(Values design, std::span<const int> lifted, Effort effort,
                        const Deadline &deadline) {
    edge_count_ = static_cast<int>(design.size());
    support_.clear();
    for (int edge = 0; edge < edge_count_; ++edge) {
        oracle_.set_weight(edge, Oracle::absent);
        if (design[edge] > tolerances::lp_noise)
            support_.push_back(edge);
    }
    std::ranges::stable_sort(support_, std::greater{}, [&](int edge) { return design[edge]; });
    const int count = static_cast<int>(mixtures_.size());
    Cuts cuts;
    for (int turn = 0; turn < std::min(count, effort.most_requirements); ++turn) {
        if (std::ssize(cuts) >= effort.most_cuts || deadline.expired())
            break;
        const int requirement = next_requirement_;
        next_requirement_ = (requirement + 1) % count;
        const auto normal =
            mixtures_[requirement].excess_over(design, support_, effort.least_distance, oracle_);
        if (!normal)
            continue;
        const Plane plane = rounded(requirement, *normal, design);
        if (plane.depth <= least_depth_share * effort.least_distance)
            continue;
        Cut cut = lift(requirement, plane, lifted, deadline);
        cut.violation = -cut.slack(design);
        if (cut.violation > tolerances::clear_violation)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
