#include "steinercut/heuristics/distances.hpp"

#include "steinercut/graph/dijkstra.hpp"

#include <tuple>

namespace steinercut {

Distances::Distances(std::vector<std::vector<Near>> rows)
    : size_(static_cast<int>(rows.size())), rows_(rows) {
    for (int stop = 0; stop < size_; ++stop)
        for (auto [other, distance] : rows[stop])
            rows_[other].push_back({stop, distance});
    for (auto &row : rows_) {
        std::ranges::sort(row, {}, [](Near near) { return std::tuple(near.stop, near.distance); });
        row.erase(std::ranges::unique(row, {}, &Near::stop).begin(), row.end());
    }
}

std::vector<Distances::Near> Distances::nearest(int stop, int count, Values potential) const {
    std::vector<Near> row;
    if (matrix_.empty())
        row = rows_[stop];
    else
        for (int other = 0; other < size_; ++other)
            row.push_back({other, (*this)(stop, other)});
    std::erase_if(row, [&](Near near) { return near.stop == stop; });
    for (Near &near : row)
        near.distance -= potential[near.stop];
    const auto last = row.begin() + std::min<std::ptrdiff_t>(count, std::ssize(row));
    // Ties go to different stops from each row, or a few stops would be everyone's neighbours.
    std::ranges::partial_sort(row, last, {}, [&](Near near) {
        return std::tuple(near.distance, (near.stop - stop + size_) % size_);
    });
    return {row.begin(), last};
}

Distances shortest_distances(const Graph &graph, Values cost, const Nodes &stops, int nearest,
                             const Deadline &deadline) {
    const int count = static_cast<int>(stops.size());
    const bool full = nearest >= count - 1;
    Nodes stop_at(graph.node_count(), -1);
    for (int stop = 0; stop < count; ++stop)
        stop_at[stops[stop]] = stop;
    std::vector<double> matrix(full ? std::size_t(count) * count : 0);
    std::vector<std::vector<Distances::Near>> rows(count);
    Dijkstra search(graph.node_count());
    for (int from = 0; from < count; ++from) {
        if (deadline.expired())
            return Distances(std::move(rows));
        search.start(stops[from]);
        if (full) {
            int missing = count - from;
            search.run(graph, cost, [&](int node) { return stop_at[node] >= from && !--missing; });
            for (int to = from; to < count; ++to)
                matrix[std::size_t(from) * count + to] = matrix[std::size_t(to) * count + from] =
                    search.distance(stops[to]);
            continue;
        }
        bool next_seen = false;
        search.run(graph, cost, [&](int node) {
            const bool is_next = stop_at[node] == (from + 1) % count;
            next_seen |= is_next;
            if (stop_at[node] >= 0 && (is_next || std::ssize(rows[from]) <= nearest))
                rows[from].push_back({stop_at[node], search.distance(node)});
            return next_seen && std::ssize(rows[from]) > nearest;
        });
    }
    return full ? Distances(count, std::move(matrix)) : Distances(std::move(rows));
}
std::vector<double> directed_distances(const Graph &graph, Values cost, const Nodes &stops) {
    const Flags is_stop = flags_of(graph.node_count(), stops);
    const auto count = std::ssize(members_of(is_stop));
    Dijkstra search(graph.node_count());
    std::vector<double> matrix;
    for (int from : stops) {
        auto missing = count;
        search.start(from);
        search.run(
            graph, cost, [&](int node) { return is_stop[node] && !--missing; }, Way::forwards);
        for (int to : stops)
            matrix.push_back(search.distance(to));
    }
    return matrix;
}

} // namespace steinercut
