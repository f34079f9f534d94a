#include "steinercut/pricing/route_graph.hpp"

#include "steinercut/pricing/nested_pairs.hpp"

#include <numeric>

namespace steinercut {

namespace {
constexpr double far_tighter = 2;
/// With more vertices or pairs, the quickest ways by other jobs take too long to find.
constexpr std::size_t most_for_timetable = 600;

/// Some stages in a row, as a function of the time t at which they begin: they are possible if
/// t <= `latest`, and then end at the later of t + `duration` and `earliest_end`.
struct Stretch {
    double duration = 0, earliest_end = -infinity, latest = infinity;

    bool is_possible() const { return latest > -infinity; }

    Stretch then(const Fleet::Period &stage) const {
        if (earliest_end > with_leeway(stage.latest))
            return {0, 0, -infinity};
        return {duration + stage.duration, std::max(earliest_end, stage.earliest) + stage.duration,
                std::min(latest, with_leeway(stage.latest) - duration)};
    }
    Stretch then_wait(double time) const { return then({-infinity, infinity, time}); }
};
} // namespace

class RouteGraph::Builder {
  public:
    explicit Builder(RouteGraph &graph)
        : graph_(graph), fleet_(graph.fleet()), kind_(fleet_.kinds[graph.kind_]) {}

    void build(const Deadline &deadline) {
        add_vertices();
        for (int tail = 0; tail < graph_.size(); ++tail) {
            deadline.throw_if_expired();
            if (tail != sink)
                add_arcs_from(tail);
        }
        choose_resources();
        limit_arcs();
        make_timetable(deadline);
        set_arcs();
    }

  private:
    int break_count() const { return static_cast<int>(kind_.breaks.size()); }

    void add_vertices() {
        std::vector<Vertex> &vertices = graph_.vertices_;
        vertices = {{kind_.station, -1, sink}, {kind_.station, -1, source}};
        taken_ = {0, 0};
        graph_.has_clock_ = break_count() > 0;
        for (int job = 0; job < fleet_.job_count(); ++job) {
            if (!kind_.may_do[job])
                continue;
            const Fleet::Job &own = fleet_.jobs[job];
            graph_.has_clock_ |= own.windows.front().earliest > kind_.leaves ||
                                 own.windows.front().latest < kind_.back_by;
            const int first = graph_.size();
            for (int station : own.stations)
                for (int taken = 0; taken <= break_count(); ++taken) {
                    vertices.push_back({station, job, graph_.size()});
                    taken_.push_back(taken);
                }
            // Two stations are usually the two directions of a street.
            if (graph_.size() == first + 2)
                std::swap(vertices[first].mirror, vertices[first + 1].mirror);
        }
    }

    Stretch with_breaks(Stretch stretch, int first, int end) const {
        for (int at = first; at < end; ++at)
            stretch = stretch.then(kind_.breaks[at]);
        return stretch;
    }

    /// No route leaves the vertex before this.
    double ready_at(int vertex) const {
        const Vertex &own = graph_.vertex(vertex);
        if (own.job < 0)
            return kind_.leaves;
        const double opens = fleet_.jobs[own.job].windows.front().earliest;
        return std::max(kind_.leaves, opens) + fleet_.stays[own.station];
    }

    /// Nothing may have to come between the two, of which -1 stands for the start or the end.
    bool keeps_order(int job, int next) const {
        if (job < 0)
            return std::ranges::none_of(fleet_.pairs_of(next),
                                        [&](int at) { return fleet_.pairs[at].second == next; });
        const auto comes_between = [&](int at) {
            const Fleet::Pair &pair = fleet_.pairs[at];
            return pair.first == job && (next < 0 || fleet_.precedes(pair.second, next));
        };
        return (next < 0 || !fleet_.precedes(next, job)) &&
               std::ranges::none_of(fleet_.pairs_of(job), comes_between);
    }

    bool may_follow(int job, int next) const {
        if (job == next || !keeps_order(job, next))
            return false;
        if (job < 0 || next < 0)
            return true;
        const Fleet::Job &one = fleet_.jobs[job];
        const Fleet::Job &other = fleet_.jobs[next];
        for (int measure = 0; measure < fleet_.measure_count(); ++measure) {
            const double most = std::max({one.delivery[measure] + other.delivery[measure],
                                          one.pickup[measure] + other.delivery[measure],
                                          one.pickup[measure] + other.pickup[measure]});
            if (most > with_leeway(kind_.capacity[measure]))
                return false;
        }
        return true;
    }

    void add_arcs_from(int tail) {
        const Vertex &from = graph_.vertex(tail);
        const int most_at_start = tail == source ? break_count() : taken_[tail];
        for (int head = sink; head < graph_.size(); ++head) {
            const Vertex &to = graph_.vertex(head);
            if (!may_follow(from.job, to.job))
                continue;
            for (int taken = taken_[tail]; taken <= most_at_start; ++taken) {
                const Stretch start = with_breaks({}, taken_[tail], taken);
                fleet_.legs.for_each(from.station, to.station, [&](Leg leg) {
                    add_arcs(tail, head, leg.cost, start.then_wait(leg.time), taken);
                });
            }
        }
    }

    void add_arcs(int tail, int head, double cost, const Stretch &arrival, int taken) {
        if (head == sink)
            return add_arc(tail, head, cost, arrival, taken);
        const Vertex &to = graph_.vertex(head);
        for (int before = taken; before <= taken_[head]; ++before)
            for (Fleet::Period window : fleet_.jobs[to.job].windows) {
                window.duration = fleet_.stays[to.station];
                const Stretch done = with_breaks(arrival, taken, before).then(window);
                add_arc(tail, head, cost, with_breaks(done, before, taken_[head]), taken_[head]);
            }
    }

    void add_arc(int tail, int head, double cost, Stretch stretch, int taken) {
        double latest_end = kind_.back_by;
        for (int at = taken; at < break_count(); ++at)
            latest_end = std::min(latest_end, kind_.breaks[at].latest);
        stretch = stretch.then({-infinity, latest_end});
        if (stretch.is_possible() && ready_at(tail) <= stretch.latest && cost <= kind_.most_cost) {
            const Window window{std::max(stretch.earliest_end - kind_.leaves, 0.0),
                                stretch.latest + stretch.duration - kind_.leaves};
            arcs_.push_back({tail, head, cost, stretch.duration, {window}});
        }
    }

    template <class Amount> Resource at_jobs(double limit, Amount amount) const {
        Resource resource{with_leeway(limit), std::vector<double>(fleet_.legs.size())};
        for (const Vertex &vertex : graph_.vertices_)
            if (vertex.job >= 0)
                resource.of_station[vertex.station] = amount(fleet_.jobs[vertex.job]);
        return resource;
    }

    /// About how many vehicles the resource would fill.
    double tightness(const Resource &resource) const {
        std::vector<double> least(fleet_.job_count(), infinity);
        for (const Arc &arc : arcs_)
            if (const int job = graph_.vertex(arc.head).job; job >= 0) {
                const double amount = resource.of_station[graph_.vertex(arc.head).station];
                least[job] = std::min(least[job], amount + resource.per_time * arc.time +
                                                      resource.per_cost * arc.cost);
            }
        std::erase(least, infinity);
        const double total = std::reduce(least.begin(), least.end());
        return total > 0 ? total / resource.limit : 0;
    }

    /// A time that no route passes, even where the shift has no end.
    double horizon() {
        double longest = 0;
        for (const Arc &arc : arcs_) {
            longest = std::max(longest, arc.time);
            const auto [floor, limit] = arc.windows[0];
            const double last = limit < infinity ? std::max(limit, floor) : floor;
            graph_.last_deadline_ = std::max(graph_.last_deadline_, last);
        }
        return std::min(with_leeway(kind_.back_by) - kind_.leaves,
                        graph_.last_deadline_ + (fleet_.job_count() + 1) * longest);
    }

    /// Without windows it does not matter when a job's time is counted, so half is on either arc.
    void split_stays(Resource &time) {
        time.of_station = fleet_.stays;
        for (Arc &arc : arcs_)
            arc.time = std::max(arc.time - fleet_.stays[graph_.vertex(arc.head).station], 0.0);
    }

    /// A leg to a street includes its crossing, of which half thus moves to the leg from it.
    void set_arcs() {
        for (Vertex &vertex : graph_.vertices_) {
            const double there = fleet_.legs.cost(kind_.station, vertex.station);
            const double back =
                fleet_.legs.cost(graph_.vertex(vertex.mirror).station, kind_.station);
            if (vertex.job >= 0 && there + back < infinity)
                vertex.potential = (there - back) / 2;
        }
        graph_.set_arcs(std::move(arcs_));
        if (!graph_.is_symmetric())
            for (Vertex &vertex : graph_.vertices_)
                vertex.potential = 0;
    }

    void choose_resources() {
        const auto nothing = [](const Fleet::Job &) { return 0; };
        std::vector<Resource> &all = graph_.resources_;
        const bool is_timed = graph_.has_clock_ || kind_.back_by < infinity;
        if (is_timed) {
            all.push_back(at_jobs(horizon(), nothing));
            all.back().per_time = 1;
            if (!graph_.has_clock_)
                split_stays(all.back());
        }
        if (kind_.most_cost < infinity) {
            all.push_back(at_jobs(kind_.most_cost, nothing));
            all.back().per_cost = 1;
        }
        for (int measure = 0; measure < fleet_.measure_count(); ++measure)
            for (const auto loads : {&Fleet::Job::delivery, &Fleet::Job::pickup}) {
                const auto amount = [&](const Fleet::Job &job) { return (job.*loads)[measure]; };
                Resource load = at_jobs(kind_.capacity[measure], amount);
                if (tightness(load) > 1)
                    all.push_back(std::move(load));
            }
        const int real_count = static_cast<int>(all.size());
        all.push_back(
            at_jobs(std::ranges::count(kind_.may_do, true), [](const Fleet::Job &) { return 1; }));
        keep_first_resources(real_count);
    }

    void keep_first_resources(int real_count) {
        const std::vector<Resource> &all = graph_.resources_;
        std::vector<double> scores;
        for (const Resource &resource : std::span(all).first(real_count))
            scores.push_back(tightness(resource));
        const auto tightest = std::ranges::max_element(scores);
        if (graph_.has_clock_) {
            // Labels from the two ends meet halfway through the first resource, so it should be one
            // that routes use up.
            if (*tightest > std::max(far_tighter * scores[0], 1.0)) {
                graph_.keep(static_cast<int>(tightest - scores.begin()));
                graph_.clock_ = 1;
            }
            graph_.keep(graph_.clock_);
        } else if (tightest != scores.end() && *tightest > 0.5)
            graph_.keep(static_cast<int>(tightest - scores.begin()));
        else
            graph_.keep_count();
        // Only loads may be left out. Without the others, a route could be cheaper than it is.
        for (int at = graph_.kept_; at < std::ssize(all); ++at)
            if (all[at].per_cost != 0 || all[at].per_time != 0)
                graph_.keep(at);
        const auto time = std::ranges::find(all, 1, &Resource::per_time);
        graph_.is_timed_ = time != all.end();
        graph_.clock_ = graph_.is_timed_ ? static_cast<int>(time - all.begin()) : 0;
    }

    /// So far each arc's first window is that of the time.
    void limit_arcs() {
        const Resource &first = graph_.resources_.front();
        const double horizon = graph_.resources_[graph_.clock_].limit;
        if (!graph_.has_clock_ || graph_.clock_ > 0)
            graph_.last_deadline_ = first.limit;
        for (Arc &arc : arcs_) {
            const Window of_time = arc.windows[0];
            const double at_tail = first.of_station[graph_.vertex(arc.tail).station];
            const double at_head = first.of_station[graph_.vertex(arc.head).station];
            arc.windows[0] = {graph_.use(first, arc) + at_tail / 2, first.limit - at_head / 2};
            // Labels from the sink count back from the horizon, and so have its rounding.
            if (graph_.has_clock_)
                arc.windows[graph_.clock_] = {of_time.floor,
                                              std::min(of_time.limit + 1e-12 * horizon, horizon)};
        }
    }

    /// The least time from leaving each vertex to leaving each other.
    std::vector<double> least_times(const Deadline &deadline) const {
        const std::size_t size = graph_.size();
        std::vector<double> times(size * size, infinity);
        for (const Arc &arc : arcs_)
            times[arc.tail * size + arc.head] =
                std::min(times[arc.tail * size + arc.head], arc.time);
        for (std::size_t by = 0; by < size; ++by) {
            deadline.throw_if_expired();
            times[by * size + by] = 0;
            for (std::size_t from = 0; from < size; ++from)
                for (std::size_t to = 0; to < size; ++to)
                    times[from * size + to] = std::min(
                        times[from * size + to], times[from * size + by] + times[by * size + to]);
        }
        return times;
    }

    void make_timetable(const Deadline &deadline) {
        const std::size_t size = graph_.size();
        const std::size_t count = fleet_.pairs.size();
        if (!count || !graph_.has_clock_ || std::max(size, count) > most_for_timetable)
            return;
        Timetable table{std::vector(size * count, infinity), std::vector(size * count, -infinity)};
        fill(table, least_times(deadline));
        graph_.timetable_ = std::make_shared<const Timetable>(std::move(table));
    }

    void fill(Timetable &table, const std::vector<double> &times) const {
        const std::size_t size = graph_.size();
        const std::size_t count = fleet_.pairs.size();
        std::vector<double> first(size, infinity), last(size, -infinity);
        for (const Arc &arc : arcs_) {
            const auto [floor, limit] = arc.windows[graph_.clock_];
            first[arc.head] = std::min(first[arc.head], floor);
            last[arc.head] = std::max({last[arc.head], limit, floor});
        }
        const double horizon = graph_.resources_[graph_.clock_].limit;
        const double noise = with_leeway(horizon) - horizon;
        for (std::size_t at = 0; at < count; ++at) {
            const Fleet::Pair &pair = fleet_.pairs[at];
            for (std::size_t end = 0; end < size; ++end) {
                const int job = graph_.vertex(end).job;
                if (job != pair.first && job != pair.second)
                    continue;
                for (std::size_t other = 0; other < size; ++other) {
                    double &from = table.first_departure[other * count + at];
                    double &until = table.last_departure[other * count + at];
                    if (job == pair.first)
                        from = std::min(from, first[end] + times[end * size + other] - noise);
                    else
                        until = std::max(until, last[end] - times[other * size + end] + noise);
                }
            }
        }
    }

    RouteGraph &graph_;
    const Fleet &fleet_;
    const Fleet::Kind &kind_;
    /// The breaks of each vertex.
    Nodes taken_;
    std::vector<Arc> arcs_;
};

RouteGraph::RouteGraph(const Fleet &fleet, int kind, const Deadline &deadline)
    : fleet_(&fleet), kind_(kind) {
    Builder(*this).build(deadline);
    may_nest_pairs_ = !fleet.pairs.empty() && may_skip_pairs(fleet, kind);
}

} // namespace steinercut
