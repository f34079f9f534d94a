#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/dijkstra.hpp"

#include <cstdint>
#include <limits>

namespace steinercut {

/// A service starts from `earliest` to `latest`, and takes `service`.
struct Window {
    double earliest, latest, service;
};

/// The stops of a time-window problem, and the ways between them. Stop 0 is the depot: it is left
/// at time 0, its `latest` is the horizon, and its `earliest` and `service` must be zero. No cost
/// or time is negative. A stop is served at any one of its places, which are nodes, and is left
/// from there. The route starts at the depot's first place. A node may belong to several stops.
class Timetable {
  public:
    /// Short, since labels hold one beside the number of a stop.
    using Place = std::int16_t;
    static constexpr std::size_t most_places = std::numeric_limits<Place>::max();

    struct Path {
        double cost, time;
        /// Positions among the places of the two stops. The depot counts as one place.
        Place from, to;
        std::vector<int> edges;
    };

    /// Tightens the windows, and finds the paths that no other beats in both cost and time. If
    /// those exceed `most_steps` of memory, or the deadline passes, it keeps just the extremes
    /// for the stops that are left.
    /// `way` is either or forwards. Throws OutOfTime if even those are not found by `last_chance`.
    Timetable(const Graph &graph, Values cost, Values time, Way way, std::vector<Nodes> places,
              std::vector<Window> windows, std::size_t most_steps, const Deadline &deadline,
              const Deadline &last_chance);

    int size() const { return static_cast<int>(windows_.size()); }
    const Window &window(int stop) const { return windows_[stop]; }
    bool has_one_place(int stop) const { return stop == 0 || places_[stop].size() == 1; }
    /// From any place of one stop to any of the other.
    double quickest(int from, int to) const { return quickest_[index(from, to)]; }
    /// All of them, a row for each stop that is left.
    std::vector<double> quickest_times() const { return quickest_; }
    /// Between all their places, by increasing cost. Paths that can never arrive in time are left
    /// out.
    const std::vector<Path> &paths(int from, int to) const { return paths_[index(from, to)]; }
    /// No route along these paths costs more.
    double dearest_route() const;
    /// Whether no useful path is missing.
    bool complete() const { return complete_; }

  private:
    enum class Wanted { all, cheapest, quickest };

    std::size_t index(int from, int to) const { return std::size_t(from) * windows_.size() + to; }
    /// The longest that the way between two stops can take.
    double time_allowed(int from, int to) const;
    void tighten(const Deadline &deadline);
    /// Adds the wanted paths from one stop to all others. False if memory or time runs out.
    bool add_paths(const Graph &graph, Values cost, Values time, int from, Wanted wanted,
                   std::size_t &steps_left, const Deadline &deadline);
    bool add_paths_from(const Graph &graph, Values cost, Values time, int from, Place place,
                        Wanted wanted, std::size_t &steps_left, const Deadline &deadline);

    Way way_;
    std::vector<Nodes> places_;
    std::vector<Window> windows_;
    std::vector<double> quickest_;
    std::vector<std::vector<Path>> paths_;
    bool complete_ = true;
};

} // namespace steinercut
