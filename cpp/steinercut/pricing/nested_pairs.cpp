#include "steinercut/pricing/nested_pairs.hpp"

namespace steinercut {

namespace {

/// The checks and the losses take time that is cubic in the stations.
constexpr int most_stations = 320;
/// Three points in a line may miss the triangle inequality by rounding. The leeway of every limit
/// covers this much for all pairs together.
constexpr double rounding = 1 + 1e-14;
/// In a heuristic, opening a pair earns this share of it.
constexpr double opening_share = 0.8;

/// A short cut in costs could be credited, but a huge one would round the other costs away.
bool is_no_short_cut(const Fleet &fleet, int by) {
    const LegTable &legs = fleet.legs;
    for (int from = 0; from < legs.size(); ++from)
        for (int to = 0; to < legs.size(); ++to) {
            const Leg there = legs.cheapest(from, by);
            const Leg onward = legs.cheapest(by, to);
            const Leg direct = legs.cheapest(from, to);
            const bool is_one_job = from == to && fleet.job_at(from) >= 0;
            if (from == by || to == by || is_one_job || there.cost + onward.cost == infinity)
                continue;
            const double cost = (there.cost + onward.cost) * rounding;
            const double time = (there.time + fleet.stays[by] + onward.time) * rounding;
            if (direct.cost > cost || direct.time > time)
                return false;
        }
    return true;
}

} // namespace

bool may_skip_pairs(const Fleet &fleet, int kind) {
    const Fleet::Kind &own = fleet.kinds[kind];
    if (fleet.legs.size() > most_stations || fleet.legs.has_quicker_legs() || !own.breaks.empty())
        return false;
    for (const Fleet::Pair &pair : fleet.pairs)
        for (int job : {pair.first, pair.second})
            for (int station : fleet.jobs[job].stations)
                if (fleet.pairs_of(job).size() > 1 || !is_no_short_cut(fleet, station))
                    return false;
    return true;
}

std::vector<double> skipping_losses(const RouteGraph &graph, const Prices &prices) {
    const Fleet &fleet = graph.fleet();
    const std::size_t size = graph.size();
    std::vector<double> price(size * size);
    for (std::size_t cell = 0; cell < price.size(); ++cell) {
        const int tail = graph.vertex(static_cast<int>(cell / size)).station;
        const int head = graph.vertex(static_cast<int>(cell % size)).station;
        price[cell] = fleet.legs.cost(tail, head) + prices.of_leg(graph.kind(), tail, head);
    }
    std::vector<Nodes> tails(size), heads(size);
    for (const RouteGraph::Arc &arc : graph.arcs()) {
        tails[arc.head].push_back(arc.tail);
        heads[arc.tail].push_back(arc.head);
    }
    std::vector<double> loss_at_job(fleet.job_count(), -infinity);
    for (std::size_t by = 0; by < size; ++by) {
        if (graph.vertex(static_cast<int>(by)).closes == RouteGraph::PairSet{})
            continue;
        double &loss = loss_at_job[graph.vertex(static_cast<int>(by)).job];
        for (int tail : tails[by])
            for (int head : heads[by])
                if (tail != head)
                    loss = std::max(loss, price[tail * size + head] - price[tail * size + by] -
                                              price[by * size + head]);
    }
    std::vector<double> losses;
    for (int pair : graph.pairs()) {
        const double loss = loss_at_job[fleet.pairs[pair].second];
        losses.push_back(loss > -infinity ? loss : 0);
    }
    return losses;
}

std::vector<double> fair_credits(const RouteGraph &graph, const Prices &prices) {
    const Fleet &fleet = graph.fleet();
    const auto gain = [&](int job) {
        const int station = fleet.jobs[job].stations.front();
        return -prices.of_leg(graph.kind(), station, station);
    };
    std::vector<double> credits;
    for (int pair : graph.pairs()) {
        const double first = gain(fleet.pairs[pair].first);
        credits.push_back(opening_share * (first + gain(fleet.pairs[pair].second)) - first);
    }
    return credits;
}

} // namespace steinercut
