#pragma once

#include "steinercut/fleet/leg_table.hpp"

namespace steinercut {

/// Jobs and vehicles, on the stations of a table of legs. Every load has the same measures.
class Fleet {
  public:
    using Load = std::vector<double>;

    /// Something that begins from `earliest` to `latest`. Only a break has a `duration`.
    struct Period {
        double earliest, latest, duration = 0;
    };
    struct Job {
        Nodes stations;
        /// By their openings. There is at least one.
        std::vector<Period> windows;
        /// What it costs to leave the job undone; infinite if that is not allowed.
        double prize;
        Load delivery, pickup;
    };
    /// One vehicle does both jobs, in this order, or none does either.
    struct Pair {
        int first, second;
        Load load;
    };
    struct Kind {
        int station;
        int count;
        Load capacity;
        double leaves, back_by;
        double most_cost, fee;
        std::vector<Period> breaks;
        /// For each job.
        Flags may_do;
    };
    struct Route {
        int kind;
        Nodes jobs;
    };

    /// `stays` has the time that its job takes at each station. The pairs form no cycle. The table
    /// must outlive the fleet.
    Fleet(const LegTable &legs, std::vector<double> stays, std::vector<Job> jobs,
          std::vector<Pair> pairs, std::vector<Kind> kinds);

    const LegTable &legs;
    const std::vector<double> stays;
    const std::vector<Job> jobs;
    const std::vector<Pair> pairs;
    const std::vector<Kind> kinds;

    int job_count() const { return static_cast<int>(jobs.size()); }
    int measure_count() const { return static_cast<int>(kinds.front().capacity.size()); }
    /// It is -1 at the station of a vehicle.
    int job_at(int station) const { return job_at_[station]; }
    /// The positions of the pairs that a job is in.
    const Nodes &pairs_of(int job) const { return pairs_of_[job]; }
    /// The jobs that pairs tie to this one, with itself, in an order that they may be done in.
    const Nodes &bundle_of(int job) const { return bundles_[bundle_[job]]; }
    /// Whether a chain of pairs leads from the one job to the other.
    bool precedes(int first, int second) const {
        return !earlier_[second].empty() && earlier_[second][first];
    }
    /// When a job begins for a vehicle that arrives at this time; infinite if that is too late.
    double start_of(int job, double arrival) const {
        for (const Period &window : jobs[job].windows)
            if (arrival <= window.latest)
                return std::max(arrival, window.earliest);
        return infinity;
    }

  private:
    std::vector<Nodes> pairs_of_, bundles_;
    Nodes bundle_, job_at_;
    std::vector<std::vector<bool>> earlier_;
};

} // namespace steinercut
