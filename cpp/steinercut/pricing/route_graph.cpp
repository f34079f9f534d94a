#include "steinercut/pricing/route_graph.hpp"

#include <bit>

namespace steinercut {

namespace {
std::pair<int, int> ends_of(const RouteGraph::Arc &arc) { return {arc.tail, arc.head}; }

bool is_same(double one, double other) {
    return std::abs(one - other) <= 1e-13 * (std::abs(one) + std::abs(other));
}

/// The pairs whose two jobs do not take turns in the walk, from the first to the second.
Nodes out_of_order(const Fleet &fleet, const WalkColumns::Column &column) {
    Nodes broken, open;
    for (int station : column.of_jobs())
        for (int pair : fleet.pairs_of(fleet.job_at(station))) {
            const bool was_open = std::erase(open, pair);
            const bool opens = fleet.pairs[pair].first == fleet.job_at(station);
            if (opens)
                open.push_back(pair);
            if (opens == was_open)
                broken.push_back(pair);
        }
    broken.insert(broken.end(), open.begin(), open.end());
    return broken;
}
} // namespace

void RouteGraph::set_arcs(std::vector<Arc> arcs) {
    const bool may_be_symmetric =
        mirror_arcs_ ? is_symmetric() : !has_clock_ && fleet_->pairs.empty();
    mirror_arcs_ = std::make_shared<const Nodes>(may_be_symmetric ? mirrors_of(arcs) : Nodes());
    may_nest_pairs_ = false;
    arcs_ = std::make_shared<const std::vector<Arc>>(std::move(arcs));
}

Nodes RouteGraph::mirrors_of(const std::vector<Arc> &arcs) const {
    Nodes mirrors;
    for (const Arc &arc : arcs) {
        const std::pair reversed(vertices_[arc.head].mirror, vertices_[arc.tail].mirror);
        const std::span twins(std::ranges::lower_bound(arcs, reversed, {}, ends_of),
                              std::ranges::upper_bound(arcs, reversed, {}, ends_of));
        if (twins.size() != 1 || !is_same(shifted_cost(arc), shifted_cost(twins.front())))
            return {};
        const Resource &first = resources_.front();
        if (!is_same(arc.windows[0].floor + twins.front().windows[0].limit,
                     first.limit + use(first, arc)))
            return {};
        for (const Resource &resource : resources_)
            if (!is_same(use(resource, arc), use(resource, twins.front())))
                return {};
        mirrors.push_back(static_cast<int>(twins.data() - arcs.data()));
    }
    return mirrors;
}

double RouteGraph::use(const Resource &resource, const WalkColumns::Column &column) const {
    double sum = resource.per_cost * (column.cost - fleet_->kinds[kind_].fee);
    for (std::size_t at = 1; at < column.stations.size(); ++at) {
        const int station = column.stations[at];
        sum += resource.of_station[station];
        if (resource.per_time != 0)
            sum += fleet_->legs.least_time(column.stations[at - 1], station);
    }
    return sum;
}

void RouteGraph::keep(int resource) {
    const auto first = resources_.begin();
    std::rotate(first + kept_, first + resource, first + resource + 1);
    ++kept_;
}

bool RouteGraph::keep_resources(const WalkColumns::Column &column, double share) {
    const int before = kept_;
    // One place is saved for the count.
    const int saved = keeps_count_ ? 0 : 1;
    for (int at = kept_; at < std::ssize(resources_) - saved; ++at)
        if (kept_ + saved < most_resources &&
            use(resources_[at], column) > share * resources_[at].limit)
            keep(at);
    return kept_ > before;
}

bool RouteGraph::keep_count() {
    if (keeps_count_)
        return false;
    keeps_count_ = true;
    keep(static_cast<int>(resources_.size()) - 1);
    return true;
}

bool RouteGraph::keeps_rules(const WalkColumns::Column &column) const {
    const auto fits = [&](const Resource &own) { return use(own, column) <= own.limit; };
    const Nodes broken = pairs_.empty() ? Nodes() : out_of_order(*fleet_, column);
    return std::ranges::all_of(resources(), fits) &&
           std::ranges::find_first_of(broken, pairs_) == broken.end();
}

void RouteGraph::keep_pair(int pair) {
    const std::size_t position = pairs_.size();
    if (position == most_pair_words * word_bits || std::ranges::find(pairs_, pair) != pairs_.end())
        return;
    pairs_.push_back(pair);
    const Fleet::Pair &own = fleet_->pairs[pair];
    for (Vertex &vertex : vertices_) {
        vertex.opens[position / word_bits] |= Word{vertex.job == own.first} << position % word_bits;
        vertex.closes[position / word_bits] |= Word{vertex.job == own.second}
                                               << position % word_bits;
    }
}

Nodes broken_pairs(const Fleet &fleet, const WalkColumns::Column &column) {
    if (Nodes broken = out_of_order(fleet, column); !broken.empty())
        return broken;
    Nodes aboard;
    Fleet::Load load(fleet.measure_count());
    for (int station : column.of_jobs()) {
        for (int pair : fleet.pairs_of(fleet.job_at(station))) {
            const bool is_unloaded = std::erase(aboard, pair);
            if (!is_unloaded)
                aboard.push_back(pair);
            for (int measure = 0; measure < fleet.measure_count(); ++measure)
                load[measure] += (is_unloaded ? -1 : 1) * fleet.pairs[pair].load[measure];
        }
        if (!std::ranges::equal(load, fleet.kinds[column.kind].capacity, std::less_equal()))
            return aboard;
    }
    return {};
}

bool RouteGraph::can_carry(std::span<const Word> open) const {
    const Fleet::Load &capacity = fleet_->kinds[kind_].capacity;
    for (std::size_t measure = 0; measure < capacity.size(); ++measure) {
        double load = 0;
        for (std::size_t word = 0; word < open.size(); ++word)
            for (Word left = open[word]; left; left &= left - 1)
                load +=
                    fleet_->pairs[pairs_[word * word_bits + std::countr_zero(left)]].load[measure];
        if (load > with_leeway(capacity[measure]))
            return false;
    }
    return true;
}

} // namespace steinercut
