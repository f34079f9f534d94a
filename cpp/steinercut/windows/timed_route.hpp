#pragma once

#include "steinercut/windows/completions.hpp"

namespace steinercut {

struct TimedRoute {
    /// The stops after the depot, ending with it, and the edges that lead to each. Empty if none.
    Nodes order;
    std::vector<std::vector<int>> legs;
    double cost = infinity;
    /// No route within the cutoff, on the timetable's paths, costs less.
    double bound = infinity;
};

struct LabellingLimits {
    double cutoff;
    /// Labels kept for each number of services.
    std::size_t labels;
    /// Keep the earliest rather than the cheapest, to find any route at all.
    bool hurry;
    /// If given, they bound and rank the labels. They are of the same timetable, and give bounds.
    const Completions *completions = nullptr;
};

/// Prices for entering and leaving each stop, whose sum is within the cost of every path.
struct StopPrices {
    explicit StopPrices(const Timetable &timetable);

    std::vector<double> leaving, entering;
};

/// Dynamic programming over the stops served and the place of the last, keeping the labels that no
/// other beats in both cost and time. If `order` is not empty, the stops are served in that order.
/// It then lists each stop but the depot once.
///
/// There is a layer for each number of services, and each label of a layer tries every path to
/// every stop. Without the limit on labels, the time would be exponential in the windows that
/// overlap.
/// Throws OutOfTime if the deadline passes before the first label is made.
TimedRoute label_routes(const Timetable &timetable, const Nodes &order, LabellingLimits limits,
                        const Deadline &deadline);

} // namespace steinercut
