#include "steinercut/windows/timetable.hpp"

#include "steinercut/heuristics/distances.hpp"

#include <queue>
#include <tuple>

namespace steinercut {

namespace {
/// Each pass can tighten more, but nearly all is gained in the first few.
constexpr int tightening_passes = 4;
// Memory is counted in steps, the size of one edge of a path. A label takes about so many, and so
// does a path apart from its edges.
constexpr std::size_t steps_per_label = 8;
constexpr std::size_t steps_per_path = 14;
constexpr std::size_t labels_per_clock_check = 256;
/// A time that no label beats.
constexpr double unbeatable = -1;
} // namespace

Timetable::Timetable(const Graph &graph, Values cost, Values time, Way way,
                     std::vector<Nodes> places, std::vector<Window> windows, std::size_t most_steps,
                     const Deadline &deadline, const Deadline &last_chance)
    : way_(way), places_(std::move(places)), windows_(std::move(windows)) {
    quickest_ = least_distances(graph, time, way_, places_, last_chance);
    tighten(last_chance);
    paths_.resize(quickest_.size());
    const auto clear_paths = [&](int from) {
        std::fill_n(paths_.begin() + index(from, 0), size(), std::vector<Path>{});
    };
    const auto add_extremes = [&](int from) {
        for (Wanted wanted : {Wanted::cheapest, Wanted::quickest}) {
            std::size_t unlimited = std::numeric_limits<std::size_t>::max();
            if (!add_paths(graph, cost, time, from, wanted, unlimited, last_chance))
                throw OutOfTime();
        }
    };
    // There is no route without the extremes, so time is kept back for those of the stops left.
    const Deadline stopwatch;
    add_extremes(0);
    const double seconds_each = stopwatch.elapsed();
    for (int from = 0; from < size(); ++from) {
        const Deadline in_time = deadline.extended(-seconds_each * (size() - from));
        clear_paths(from);
        complete_ =
            complete_ && add_paths(graph, cost, time, from, Wanted::all, most_steps, in_time);
        if (!complete_) {
            clear_paths(from);
            add_extremes(from);
        }
    }
}

// A route leaves each stop once.
double Timetable::dearest_route() const {
    double total = 0;
    for (int from = 0; from < size(); ++from) {
        double dearest = 0;
        for (int to = 0; to < size(); ++to)
            if (!paths(from, to).empty())
                dearest = std::max(dearest, paths(from, to).back().cost);
        total += dearest;
    }
    return total;
}

double Timetable::time_allowed(int from, int to) const {
    return windows_[to].latest - (windows_[from].earliest + windows_[from].service);
}

// No service starts before the depot, or a stop that must come earlier, can be left and the way
// made; nor so late that the depot, or a stop that must come later, is missed.
void Timetable::tighten(const Deadline &deadline) {
    for (int pass = 0; pass < tightening_passes; ++pass)
        for (int first = 0; first < size() && !deadline.expired(); ++first)
            for (int second = 0; second < size(); ++second) {
                const bool ordered = first == 0 || second == 0 ||
                                     quickest(second, first) > time_allowed(second, first);
                if (first == second || !ordered)
                    continue;
                Window &before = windows_[first];
                Window &after = windows_[second];
                const double gap = before.service + quickest(first, second);
                if (second > 0)
                    after.earliest = std::max(after.earliest, before.earliest + gap);
                if (first > 0)
                    before.latest = std::min(before.latest, after.latest - gap);
            }
}

bool Timetable::add_paths(const Graph &graph, Values cost, Values time, int from, Wanted wanted,
                          std::size_t &steps_left, const Deadline &deadline) {
    const auto count = has_one_place(from) ? 1 : std::ssize(places_[from]);
    for (Place place = 0; place < count; ++place)
        if (!add_paths_from(graph, cost, time, from, place, wanted, steps_left, deadline))
            return false;
    return true;
}

// Labels are settled by cost, so one is worth keeping if it is quicker than all before it there.
bool Timetable::add_paths_from(const Graph &graph, Values cost, Values time, int from, Place place,
                               Wanted wanted, std::size_t &steps_left, const Deadline &deadline) {
    struct Label {
        double cost, time;
        int node, edge, parent;
    };
    const auto later = [&](const Label &a, const Label &b) {
        return wanted == Wanted::quickest ? std::tie(a.time, a.cost) > std::tie(b.time, b.cost)
                                          : std::tie(a.cost, a.time) > std::tie(b.cost, b.time);
    };
    std::vector<std::vector<std::pair<int, Place>>> stops_at(graph.node_count());
    double longest = 0;
    for (int to = 0; to < size(); ++to)
        if (to != from && quickest(from, to) <= time_allowed(from, to)) {
            for (Place end = 0; end < std::ssize(places_[to]); ++end)
                stops_at[places_[to][end]].emplace_back(to, has_one_place(to) ? Place{0} : end);
            longest = std::max(longest, time_allowed(from, to));
        }
    std::vector<double> to_beat(graph.node_count(), infinity);
    std::vector<Label> settled;
    std::priority_queue<Label, std::vector<Label>, decltype(later)> heap(later);
    heap.push({0, 0, places_[from][place], -1, -1});
    while (!heap.empty()) {
        const Label label = heap.top();
        heap.pop();
        if (label.time >= to_beat[label.node])
            continue;
        if (steps_per_label * (settled.size() + heap.size()) > steps_left)
            return false;
        if (settled.size() % labels_per_clock_check == 0 && deadline.expired())
            return false;
        to_beat[label.node] = wanted == Wanted::all ? label.time : unbeatable;
        settled.push_back(label);
        for (auto [to, end] : stops_at[label.node]) {
            if (label.time > time_allowed(from, to))
                continue;
            Path path{label.cost, label.time, place, end, {}};
            for (const Label *step = &label; step->parent >= 0; step = &settled[step->parent])
                path.edges.push_back(step->edge);
            std::ranges::reverse(path.edges);
            steps_left -= std::min(steps_left, path.edges.size() + steps_per_path);
            auto &known = paths_[index(from, to)];
            known.insert(std::ranges::upper_bound(known, path.cost, {}, &Path::cost),
                         std::move(path));
        }
        for (auto [next, edge] : graph.arcs(label.node)) {
            if (way_ == Way::forwards && graph.edge(edge).head != next)
                continue;
            if (const double arrival = label.time + time[edge];
                arrival <= longest && arrival < to_beat[next])
                heap.push({label.cost + cost[edge], arrival, next, edge, int(settled.size()) - 1});
        }
    }
    return true;
}

} // namespace steinercut
