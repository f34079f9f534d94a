#pragma once

#include "steinercut/fleet/fleet.hpp"

namespace steinercut {

/// A vehicle that is ready to leave a station.
struct Progress {
    double cost, time;
    int station;
    int breaks_taken;

    /// Whatever may follow the other may follow this one, since waiting is free.
    bool beats(const Progress &other) const {
        return station == other.station && breaks_taken == other.breaks_taken &&
               cost <= other.cost && time <= other.time;
    }
};

/// The steps by which a vehicle of one kind gets on, with all its choices of legs and breaks.
class Steps {
  public:
    Steps(const Fleet &fleet, int kind) : fleet_(fleet), kind_(fleet.kinds[kind]) {}

    /// Calls `visit(progress)` for each way to set off.
    template <class Visit> void start(Visit visit) const {
        with_breaks({0, kind_.leaves, kind_.station, 0}, visit);
    }

    /// Calls `visit(progress, leg, breaks taken before the job)` for each way to do a job next.
    template <class Visit> void go_on(const Progress &from, int job, Visit visit) const {
        for (int station : fleet_.jobs[job].stations)
            fleet_.legs.for_each(from.station, station, [&](Leg leg) {
                const Progress there{from.cost + leg.cost, from.time + leg.time, station,
                                     from.breaks_taken};
                with_breaks(there, [&](Progress ready) {
                    ready.time = fleet_.start_of(job, ready.time) + fleet_.stays[station];
                    with_breaks(
                        ready, [&](const Progress &done) { visit(done, leg, ready.breaks_taken); });
                });
            });
    }

    /// The cheapest leg that ends the route in time. Its cost is infinite if there is none.
    Leg way_home(const Progress &from) const {
        Leg best{infinity, infinity};
        fleet_.legs.for_each(from.station, kind_.station, [&](Leg leg) {
            const Progress home{from.cost + leg.cost, from.time + leg.time, 0, from.breaks_taken};
            if (leg.cost < best.cost && is_in_time(home))
                best = leg;
        });
        return best;
    }

  private:
    /// A break that is still to come must be begun, or the route ended, by its latest time.
    bool is_in_time(const Progress &now) const {
        const auto is_open = [&](const Fleet::Period &rest) { return now.time <= rest.latest; };
        return now.time < infinity && now.time <= kind_.back_by && now.cost <= kind_.most_cost &&
               std::all_of(kind_.breaks.begin() + now.breaks_taken, kind_.breaks.end(), is_open);
    }

    /// Visits the vehicle as it is, and after each further break.
    template <class Visit> void with_breaks(Progress now, Visit &&visit) const {
        while (is_in_time(now)) {
            visit(now);
            if (now.breaks_taken == std::ssize(kind_.breaks))
                return;
            const Fleet::Period &rest = kind_.breaks[now.breaks_taken++];
            now.time = std::max(now.time, rest.earliest) + rest.duration;
        }
    }

    const Fleet &fleet_;
    const Fleet::Kind &kind_;
};

/// Finds the cheapest way to do some jobs in a given order. It keeps its workspace between calls.
class Scheduler {
  public:
    /// One for the start, one for each job, and one for the end.
    struct Halt {
        int station;
        /// The leg that leads here.
        Leg leg;
        /// How many breaks have been taken when the job begins, and when the vehicle leaves.
        int breaks_before, breaks_after;
    };

    explicit Scheduler(const Fleet &fleet) : fleet_(fleet), position_(fleet.job_count(), -1) {}

    /// The cost with the fee; infinite if the route breaks a rule. A pair of which only one job is
    /// there is passed over, so that a route can be built job by job.
    double cost(int kind, std::span<const int> jobs);
    /// Those of the last route, which had a cost.
    std::vector<Halt> halts() const;
    /// Whether the route has both jobs of each pair that it touches.
    bool has_whole_pairs(std::span<const int> jobs) const;

  private:
    struct Label {
        Progress progress;
        Leg leg;
        int breaks_before;
        int parent;
    };

    bool keeps_order_and_capacity(const Fleet::Kind &kind, std::span<const int> jobs) const;
    void add(const Label &label, std::size_t first_rival);

    const Fleet &fleet_;
    Nodes position_;
    std::vector<Label> labels_;
    int last_ = -1;
    Halt end_{};
};

} // namespace steinercut
