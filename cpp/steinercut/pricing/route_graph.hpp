#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/fleet/fleet.hpp"
#include "steinercut/pricing/columns.hpp"
#include "steinercut/pricing/tally.hpp"

#include <array>
#include <cmath>

namespace steinercut {

/// A limit is raised by this much, so that no sum passes it only for the order of its terms.
inline double with_leeway(double limit) { return limit + 1e-11 * std::abs(limit); }

/// Something of which a route may use only so much. It is used on arcs.
struct Resource {
    double limit = 0;
    /// Half of a station's amount is used on the arc to it, and half on the arc from it.
    std::vector<double> of_station{};
    double per_time = 0, per_cost = 0;
};

/// A graph in which each route of one kind of vehicle is a path from the source to the sink.
///
/// A vertex is a station and the number of breaks taken when it is left. An arc is a leg with the
/// job at its end, done in one of its windows, and with any breaks around that job.
class RouteGraph {
  public:
    static constexpr int source = 0, sink = 1;
    static constexpr int most_resources = 6;
    static constexpr int most_pair_words = 4;
    using PairSet = std::array<Word, most_pair_words>;

    struct Vertex {
        int station;
        /// It is -1 at the source and the sink.
        int job;
        /// Where a path is at this point if it is driven the other way round.
        int mirror;
        /// It moves cost from the arcs into the vertex to those out of it, to make them symmetric.
        double potential = 0;
        /// The pairs whose first job, and whose second job, is done here.
        PairSet opens{}, closes{};
    };
    /// With an arc's use added, a resource must not pass `limit`. It is then raised to `floor`.
    struct Window {
        double floor = 0, limit = infinity;
    };
    /// Only the first two resources have windows.
    static constexpr int window_count = 2;
    struct Arc {
        int tail, head;
        double cost, time;
        std::array<Window, window_count> windows;
    };

    /// The fleet must outlive the graph. Throws OutOfTime.
    RouteGraph(const Fleet &fleet, int kind, const Deadline &deadline);

    const Fleet &fleet() const { return *fleet_; }
    int kind() const { return kind_; }
    int size() const { return static_cast<int>(vertices_.size()); }
    const Vertex &vertex(int at) const { return vertices_[at]; }
    /// By their tails, and then by their heads.
    const std::vector<Arc> &arcs() const { return *arcs_; }
    void set_arcs(std::vector<Arc> arcs);
    double shifted_cost(const Arc &arc) const {
        return arc.cost + vertices_[arc.tail].potential - vertices_[arc.head].potential;
    }
    /// The position of the arc that a path takes the other way round; nothing unless each has one
    /// that is just like it.
    const Nodes &mirror_arcs() const { return *mirror_arcs_; }
    bool is_symmetric() const { return !mirror_arcs_->empty(); }

    /// Those that pricing keeps. Leaving the others out only lowers a bound.
    std::span<const Resource> resources() const { return std::span(resources_).first(kept_); }
    double use(const Resource &resource, const Arc &arc) const {
        const double at_ends = resource.of_station[vertices_[arc.tail].station] +
                               resource.of_station[vertices_[arc.head].station];
        return at_ends / 2 + resource.per_time * arc.time + resource.per_cost * arc.cost;
    }
    /// Whether time matters. Resource `clock()` is then the time since the shift began.
    bool is_timed() const { return is_timed_; }
    int clock() const { return clock_; }
    /// No arc has a finite limit on the first resource above this.
    double last_deadline() const { return last_deadline_; }
    /// Keeps each resource of which the walk uses more than this share. Returns whether any is new.
    bool keep_resources(const WalkColumns::Column &column, double share);
    /// Limits the number of jobs in a walk, so that cycles that use nothing else come to an end.
    bool keep_count();
    /// False if the walk certainly breaks a resource or a pair that is kept.
    bool keeps_rules(const WalkColumns::Column &column) const;

    /// The pairs that pricing keeps, as positions among the fleet's.
    const Nodes &pairs() const { return pairs_; }
    /// Does nothing if it is kept already, or there is no room for more.
    void keep_pair(int pair);
    /// Whether walks may be compared as nested_pairs.hpp says. That needs all arcs.
    bool nests_pairs() const { return may_nest_pairs_ && !pairs_.empty(); }
    /// Whether these open pairs fit aboard together.
    bool can_carry(std::span<const Word> open) const;
    /// The latest time at which a vertex may be left if a pair is still to be closed.
    double last_departure(int vertex, int pair) const {
        return !timetable_
                   ? infinity
                   : timetable_->last_departure[vertex * fleet_->pairs.size() + pairs_[pair]];
    }
    /// The earliest time at which a vertex may be left if a pair has been opened.
    double first_departure(int vertex, int pair) const {
        return !timetable_
                   ? -infinity
                   : timetable_->first_departure[vertex * fleet_->pairs.size() + pairs_[pair]];
    }

  private:
    struct Timetable {
        std::vector<double> first_departure, last_departure;
    };
    class Builder;

    double use(const Resource &resource, const WalkColumns::Column &column) const;
    void keep(int resource);
    Nodes mirrors_of(const std::vector<Arc> &arcs) const;

    const Fleet *fleet_;
    int kind_;
    std::vector<Vertex> vertices_;
    /// Copies of the graph share these.
    std::shared_ptr<const std::vector<Arc>> arcs_;
    std::shared_ptr<const Nodes> mirror_arcs_;
    std::shared_ptr<const Timetable> timetable_;
    /// The last one counts the jobs, until it is kept.
    std::vector<Resource> resources_;
    int kept_ = 0;
    bool keeps_count_ = false;
    bool is_timed_ = false;
    bool may_nest_pairs_ = false;
    /// Whether there are windows or breaks.
    bool has_clock_ = false;
    int clock_ = 0;
    double last_deadline_ = 0;
    Nodes pairs_;
};

/// The pairs that a walk does not do in order, or else those whose loads do not fit aboard
/// together.
Nodes broken_pairs(const Fleet &fleet, const WalkColumns::Column &column);

} // namespace steinercut
