#include "steinercut/windows/timed_route.hpp"

#include <algorithm>
#include <string>
#include <tuple>
#include <unordered_map>

namespace steinercut {

namespace {

/// A layer is thinned out when it has twice its limit and this many more, to spare small sorts.
constexpr std::size_t spare_labels = 1000;
constexpr int labels_per_clock_check = 16;
/// In place of the one stop that may come next.
constexpr int any_stop = -1;

/// A set of stops, a bit each. A string has a hash, and holds a small set without allocating.
using Served = std::string;
constexpr int stops_per_char = 8;

Served no_stops(int stop_count) {
    return Served((stop_count + stops_per_char - 1) / stops_per_char, 0);
}
char bit_of(int stop) { return static_cast<char>(1 << (stop % stops_per_char)); }
bool holds(const Served &set, int stop) { return (set[stop / stops_per_char] & bit_of(stop)) != 0; }
void insert(Served &set, int stop) { set[stop / stops_per_char] |= bit_of(stop); }

/// How a label came about: from a label of the layer before, by one of the timetable's paths.
struct Step {
    std::int16_t stop;
    Timetable::Place place;
    int parent, path;
};

struct Label {
    Step step;
    /// The set served; until the layer is complete, the set served before this stop.
    int set;
    /// The cost so far plus the prices of the stops to come, which is the same sum for all labels
    /// of one set and stop.
    double priced;
    /// `estimate` bounds the cost of the whole route, and `time` is when the service ends.
    double estimate, time;
};

/// A stop that may come next after some set.
struct Next {
    int stop;
    double leave_by;
    /// For the completions: which stops of its list are served, and what turns a priced cost into
    /// the cost so far plus the prizes to come.
    Memories::Mask served;
    double shift;
};

class Labeller {
  public:
    Labeller(const Timetable &timetable, LabellingLimits limits, const Deadline &deadline)
        : timetable_(timetable), limits_(limits), urgent_(timetable.size()), prices_(timetable) {
        for (int from = 0; from < size(); ++from) {
            deadline.throw_if_expired();
            for (int to = 0; to < size(); ++to)
                if (to != from)
                    urgent_[from].push_back(
                        {timetable.window(to).latest - timetable.quickest(from, to), to});
            std::ranges::sort(urgent_[from]);
        }
    }

    TimedRoute run(const Nodes &order, const Deadline &deadline) {
        double start = 0;
        for (int stop = 0; stop < size(); ++stop)
            start += prices_.leaving[stop] + prices_.entering[stop];
        if (start == infinity)
            return {};
        layer_ = {{{0, 0, -1, -1}, 0, start, start, 0}};
        sets_ = {no_stops(size())};
        std::vector<std::vector<Step>> steps;
        for (int done = 0; done < size(); ++done) {
            int only = any_stop;
            if (done + 1 == size())
                only = 0;
            else if (!order.empty())
                only = order[done];
            if (!extend(only, deadline))
                return {{}, {}, infinity, std::min(dropped_, cheapest().estimate)};
            if (layer_.empty())
                return {{}, {}, infinity, dropped_};
            steps.emplace_back();
            for (const Label &label : layer_)
                steps.back().push_back(label.step);
        }
        return trace_back(steps);
    }

  private:
    int size() const { return timetable_.size(); }
    const Label &cheapest() const {
        return *std::ranges::min_element(layer_, {}, &Label::estimate);
    }

    /// The stops that may come next, each with the time by which it must be left again.
    std::vector<Next> successors(const Served &set, int only) const {
        std::vector<Next> next;
        const int lowest = only == any_stop ? 1 : only;
        const int highest = only == any_stop ? size() - 1 : only;
        for (int stop = lowest; stop <= highest; ++stop) {
            if (holds(set, stop))
                continue;
            const auto &[earliest, latest, service] = timetable_.window(stop);
            // The most urgent stop still to come. There is one, the depot, for all but the depot.
            const auto first = std::ranges::find_if(
                urgent_[stop], [&](auto other) { return !holds(set, other.second); });
            const double leave_by = std::min(latest + service, stop > 0 ? first->first : infinity);
            if (earliest + service <= leave_by)
                next.push_back({stop, leave_by, 0, 0});
        }
        if (limits_.completions)
            prepare_completions(set, next);
        return next;
    }

    void prepare_completions(const Served &set, std::vector<Next> &next) const {
        const Completions &completions = *limits_.completions;
        const auto exchanged = [&](int stop) {
            return completions.prize(stop) - prices_.entering[stop] - prices_.leaving[stop];
        };
        double to_come = -completions.rounding() - prices_.entering[0];
        for (int stop = 1; stop < size(); ++stop)
            to_come += holds(set, stop) ? 0 : exchanged(stop);
        for (Next &option : next) {
            option.shift = to_come - exchanged(option.stop) - prices_.leaving[option.stop];
            const Nodes &list = completions.memories().list(option.stop);
            for (int index = 0; index < std::ssize(list); ++index)
                option.served |= Memories::Mask{holds(set, list[index])} << index;
        }
    }

    /// Replaces the layer by the next. False, with the layer as it was, if the deadline passes.
    bool extend(int only, const Deadline &deadline) {
        std::vector<Label> fresh;
        std::vector<Next> next;
        ++position_;
        worst_rank_ = infinity;
        for (int parent = 0; parent < std::ssize(layer_); ++parent) {
            const Label &from = layer_[parent];
            if (parent % labels_per_clock_check == 0 && deadline.expired())
                return false;
            if (parent == 0 || from.set != layer_[parent - 1].set)
                next = successors(sets_[from.set], only);
            for (const Next &option : next)
                extend_to(parent, option, fresh);
            if (fresh.size() > 2 * limits_.labels + spare_labels)
                thin_out(fresh);
        }
        thin_out(fresh);
        layer_ = std::move(fresh);
        number_sets();
        return true;
    }

    void extend_to(int parent, const Next &next, std::vector<Label> &fresh) {
        const Label &from = layer_[parent];
        const Window &window = timetable_.window(next.stop);
        const auto &paths = timetable_.paths(from.step.stop, next.stop);
        const double paid = prices_.leaving[from.step.stop] + prices_.entering[next.stop];
        for (int path = 0; path < std::ssize(paths); ++path) {
            if (paths[path].from != from.step.place)
                continue;
            const double arrival = from.time + paths[path].time;
            const double start = std::max(arrival, window.earliest);
            const double priced = from.priced + paths[path].cost - paid;
            if (priced > limits_.cutoff)
                return;
            if (const double end = start + window.service; end <= next.leave_by) {
                const double estimate = std::max(from.estimate, bound_on(priced, start, next));
                const Step step{static_cast<std::int16_t>(next.stop), paths[path].to, parent, path};
                keep({step, from.set, priced, estimate, end}, fresh);
            }
            // The later paths cost more, and could only wait longer.
            if (arrival <= window.earliest && timetable_.has_one_place(next.stop))
                return;
        }
    }

    double bound_on(double priced, double start, const Next &next) const {
        if (!limits_.completions || next.stop == 0)
            return priced;
        const double so_far = priced + next.shift;
        const double most = limits_.cutoff - so_far;
        const double rest =
            limits_.completions->rest(position_, next.stop, start, next.served, most);
        return std::max(priced, so_far + rest);
    }

    void keep(const Label &label, std::vector<Label> &fresh) {
        if (label.estimate > limits_.cutoff || label.estimate == infinity)
            return;
        if (rank(label) <= worst_rank_)
            fresh.push_back(label);
        else
            dropped_ = std::min(dropped_, label.estimate);
    }

    double rank(const Label &label) const { return limits_.hurry ? label.time : label.estimate; }

    /// Drops the labels that another beats, and then the worst until the limit is met.
    void thin_out(std::vector<Label> &labels) {
        std::ranges::sort(labels, {}, [](const Label &l) {
            return std::tie(l.set, l.step.stop, l.step.place, l.priced, l.time);
        });
        std::size_t kept = 0;
        for (const Label label : labels) {
            const Label *last = kept > 0 ? &labels[kept - 1] : nullptr;
            const bool alike = last && last->set == label.set &&
                               last->step.stop == label.step.stop &&
                               last->step.place == label.step.place;
            if (!alike || label.time < last->time)
                labels[kept++] = label;
        }
        labels.resize(kept);
        if (kept <= limits_.labels)
            return;
        const auto last = labels.begin() + limits_.labels;
        std::ranges::nth_element(labels, last, {}, [&](const Label &l) { return rank(l); });
        worst_rank_ = rank(*last);
        dropped_ = std::min(
            dropped_, std::ranges::min_element(last, labels.end(), {}, &Label::estimate)->estimate);
        labels.erase(last, labels.end());
    }

    /// Adds each label's stop to its set, and groups the layer by the new sets.
    void number_sets() {
        std::unordered_map<Served, int> numbers;
        std::vector<Served> grown;
        for (Label &label : layer_) {
            Served set = sets_[label.set];
            insert(set, label.step.stop);
            const auto [entry, added] = numbers.try_emplace(set, int(grown.size()));
            if (added)
                grown.push_back(std::move(set));
            label.set = entry->second;
        }
        sets_ = std::move(grown);
        std::ranges::stable_sort(layer_, {}, &Label::set);
    }

    TimedRoute trace_back(const std::vector<std::vector<Step>> &steps) const {
        TimedRoute route{Nodes(size()), std::vector<std::vector<int>>(size()), 0};
        int at = static_cast<int>(&cheapest() - layer_.data());
        for (int done = size() - 1; done >= 0; --done) {
            const Step step = steps[done][at];
            at = step.parent;
            const auto &path =
                timetable_.paths(done ? steps[done - 1][at].stop : 0, step.stop)[step.path];
            route.order[done] = step.stop;
            route.legs[done] = path.edges;
            route.cost += path.cost;
        }
        route.bound = std::min(dropped_, route.cost);
        return route;
    }

    const Timetable &timetable_;
    LabellingLimits limits_;
    /// From each stop, the others by the time at which one must set out for them.
    std::vector<std::vector<std::pair<double, int>>> urgent_;
    StopPrices prices_;
    /// The number of services that the labels being made have done.
    int position_ = 0;
    std::vector<Label> layer_;
    std::vector<Served> sets_;
    /// The least estimate of a label that was dropped only for room.
    double dropped_ = infinity;
    /// Labels that rank worse than this have no room in the layer being made.
    double worst_rank_ = infinity;
};

} // namespace

// Every stop is entered and left once, so these prices bound what the rest of a route costs.
StopPrices::StopPrices(const Timetable &timetable)
    : leaving(timetable.size(), infinity), entering(timetable.size(), infinity) {
    const auto cheapest_path = [&](int from, int to) {
        const auto &paths = timetable.paths(from, to);
        return paths.empty() ? infinity : paths.front().cost;
    };
    for (int from = 0; from < timetable.size(); ++from)
        for (int to = 0; to < timetable.size(); ++to)
            leaving[from] = std::min(leaving[from], cheapest_path(from, to));
    for (int from = 0; from < timetable.size(); ++from)
        for (int to = 0; to < timetable.size(); ++to)
            if (leaving[from] < infinity)
                entering[to] = std::min(entering[to], cheapest_path(from, to) - leaving[from]);
}

TimedRoute label_routes(const Timetable &timetable, const Nodes &order, LabellingLimits limits,
                        const Deadline &deadline) {
    return Labeller(timetable, limits, deadline).run(order, deadline);
}

} // namespace steinercut
