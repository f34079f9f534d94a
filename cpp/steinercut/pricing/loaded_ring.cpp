#include "steinercut/pricing/loaded_ring.hpp"

#include "steinercut/pricing/pricer.hpp"

namespace steinercut {

namespace {
constexpr int first_neighbours = 3;
/// The cycles of so many of a pass's best walks are ruled out together, which saves passes.
constexpr int walks_per_pass = 10;
constexpr int level_count = 50;

/// Each stop is its own station, and stop s is job s - 1.
LegTable legs_of(const LoadedRing &task) {
    const int size = task.distances.size();
    std::vector<double> costs;
    for (int from = 0; from < size; ++from)
        for (int to = 0; to < size; ++to)
            costs.push_back(task.travel_weight * task.distances(from, to));
    return {size, std::move(costs), {}};
}

/// Pricing finds walks of negative cost, so the vehicle's fee takes off what a walk may cost.
Fleet fleet_of(const LoadedRing &task, const LegTable &legs, double cutoff) {
    std::vector<Fleet::Job> jobs;
    double prizes = 0;
    for (int stop = 1; stop < legs.size(); ++stop) {
        jobs.push_back({{stop}, {{0, infinity}}, infinity, {task.demand[stop]}, {0}});
        prizes += std::abs(task.prize[stop]);
    }
    const double most = cutoff < infinity ? cutoff : legs.size() * legs.dearest() + prizes;
    const double fee = -most - 1e-9 * (std::abs(most) + prizes);
    const Fleet::Kind kind{0,   1,  {task.capacity},         0, infinity, infinity,
                           fee, {}, Flags(jobs.size(), true)};
    return {legs, std::vector<double>(legs.size()), std::move(jobs), {}, {kind}};
}

double cost_of(const LoadedRing &task, const LegTable &legs, std::span<const int> stations) {
    double cost = 0;
    for (std::size_t at = 1; at < stations.size(); ++at) {
        const int from = stations[at - 1];
        cost += legs.cost(from, stations[at]) - (from ? task.prize[from] : 0);
    }
    return cost;
}

bool is_ring(const LoadedRing &task, std::span<const int> stops) {
    Flags is_served(task.distances.size());
    double load = 0;
    for (int stop : stops) {
        if (is_served[stop])
            return false;
        is_served[stop] = true;
        load += task.demand[stop];
    }
    return load <= task.capacity;
}
} // namespace

LabelledRing label_loads(const LoadedRing &task, double cutoff, double most_steps,
                         const Deadline &deadline) {
    LabelledRing best;
    if (task.distances.size() < 2)
        return {.bound = infinity};
    const LegTable legs = legs_of(task);
    const Fleet fleet = fleet_of(task, legs, cutoff);
    const Prices prices(fleet, {}, std::span(task.prize).subspan(1));
    constexpr int all = std::numeric_limits<int>::max();
    Pricer::Effort effort{all, all, level_count, walks_per_pass, most_steps};
    try {
        for (Pricer pricer(fleet, first_neighbours, deadline);;) {
            const Pricer::Priced priced = pricer.price(prices, effort, deadline);
            effort.most_work -= priced.work;
            if (!priced.is_finished)
                break;
            best.bound = infinity;
            for (int at = 0; at < priced.columns.size(); ++at) {
                const WalkColumns::Column walk = priced.columns[at];
                const double cost = cost_of(task, legs, walk.stations);
                best.bound = std::min(best.bound, cost);
                if (cost <= cutoff && is_ring(task, walk.of_jobs())) {
                    cutoff = std::nextafter(cost, -infinity);
                    best.ring.assign(walk.stations.begin(), walk.stations.end() - 1);
                }
            }
            if (best.bound > cutoff ||
                !pricer.forbid_cycles(priced.columns, Memories::longest_list))
                break;
        }
    } catch (const OutOfTime &) {
    }
    return best;
}

} // namespace steinercut
