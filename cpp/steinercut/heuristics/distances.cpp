#include "steinercut/heuristics/distances.hpp"

#include "steinercut/graph/core_network.hpp"

#include <tuple>

namespace steinercut {

Distances::Distances(std::vector<std::vector<Near>> rows)
    : size_(static_cast<int>(rows.size())), rows_(rows) {
    for (int stop = 0; stop < size_; ++stop)
        for (auto [other, distance] : rows[stop])
            rows_[other].push_back({stop, distance});
    for (auto &row : rows_) {
        std::ranges::sort(row, {}, [](Near near) { return std::tuple(near.stop, near.distance); });
        const auto same_stop = [](Near a, Near b) { return a.stop == b.stop; };
        row.erase(std::unique(row.begin(), row.end(), same_stop), row.end());
    }
}

std::vector<Distances::Near> Distances::nearest(int stop) const {
    std::vector<Near> row;
    for (int other = 0; other < size_; ++other)
        if (other != stop)
            row.push_back({other, (*this)(stop, other)});
    // Ties go to different stops from each row, or a few stops would be everyone's neighbours.
    std::ranges::sort(row, {}, [&](Near near) {
        return std::tuple(near.distance, (near.stop - stop + size_) % size_);
    });
    return row;
}

bool Distances::symmetric() const {
    for (int from = 0; from < size_ && !matrix_.empty(); ++from)
        for (int to = 0; to < from; ++to)
            if ((*this)(from, to) != (*this)(to, from))
                return false;
    return true;
}

double tour_length(const Distances &distances, const Nodes &order) {
    double length = 0;
    for (std::size_t index = 0; index < order.size(); ++index)
        length += distances(order[index], order[(index + 1) % order.size()]);
    return length;
}

Distances shortest_distances(const Graph &graph, Values cost, const DistinctNodes &stops,
                             int nearest, const Deadline &deadline) {
    const int count = stops.size();
    std::vector<std::vector<Distances::Near>> rows(count);
    if (nearest >= count - 1) {
        try {
            return {count, distance_table(graph, cost, Way::either, stops.nodes(), deadline)};
        } catch (const OutOfTime &) {
            return Distances(std::move(rows));
        }
    }
    Dijkstra search(graph.node_count());
    for (int from = 0; from < count && !deadline.expired(); ++from) {
        bool next_seen = false;
        search.start(stops[from]);
        search.run(graph, cost, [&](int node) {
            const int stop = stops.position(node);
            const bool is_next = stop == (from + 1) % count;
            next_seen |= is_next;
            if (stop >= 0 && (is_next || std::ssize(rows[from]) <= nearest))
                rows[from].push_back({stop, search.distance(node)});
            return next_seen && std::ssize(rows[from]) > nearest;
        });
    }
    return Distances(std::move(rows));
}

std::vector<double> distance_table(const Graph &graph, Values cost, Way way, const Nodes &stops,
                                   const Deadline &deadline) {
    const std::size_t count = stops.size();
    const Flags is_stop = flags_of(graph.node_count(), stops);
    const CoreNetwork core(graph, cost, way, is_stop, deadline);
    Nodes nodes;
    // How many of the stops that a search still has to reach lie at each node.
    std::vector<std::size_t> wanted_at(core.node_count(), 0);
    for (int stop : stops) {
        nodes.push_back(core.number(stop));
        ++wanted_at[nodes.back()];
    }
    Dijkstra search(core.node_count());
    std::vector<double> table(count * count);
    for (std::size_t from = 0; from < count; ++from) {
        deadline.throw_if_expired();
        // On two-way streets each pair is searched once, which also keeps the table symmetric.
        const bool mirrored = way == Way::either;
        const std::size_t first = mirrored ? from : 0;
        std::size_t missing = count - first;
        const auto all_reached = [&](int node) {
            missing -= wanted_at[node];
            return missing == 0;
        };
        core.search_from(nodes[from], search, all_reached);
        for (std::size_t to = first; to < count; ++to) {
            table[from * count + to] = search.distance(nodes[to]);
            if (mirrored)
                table[to * count + from] = search.distance(nodes[to]);
        }
        if (mirrored)
            --wanted_at[nodes[from]];
    }
    return table;
}

std::vector<double> least_distances(const Graph &graph, Values cost, Way way,
                                    const std::vector<Nodes> &stops, const Deadline &deadline) {
    Nodes all;
    for (const Nodes &places : stops)
        all.insert(all.end(), places.begin(), places.end());
    if (all.size() == stops.size())
        return distance_table(graph, cost, way, all, deadline);
    std::vector<double> table;
    table.reserve(stops.size() * stops.size());
    Dijkstra search(graph.node_count());
    for (const Nodes &sources : stops) {
        deadline.throw_if_expired();
        search.start(sources);
        search.run(graph, cost, [](int) { return false; }, way);
        for (const Nodes &places : stops) {
            double least = infinity;
            for (int node : places)
                least = std::min(least, search.distance(node));
            table.push_back(least);
        }
    }
    return table;
}

} // namespace steinercut
