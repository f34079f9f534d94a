#pragma once

#include "steinercut/fleet/scheduler.hpp"

#include <random>

namespace steinercut {

/// A plan that is being changed, job by job. Each of its routes keeps the rules at all times.
class Draft {
  public:
    static constexpr int nowhere = -1;

    struct Tour {
        int kind = 0;
        Nodes jobs;
        /// With the fee; zero without jobs.
        double cost = 0;
        /// The rest has the start first and the end last. The times ignore breaks and take the
        /// quickest legs, so they can only rule an insertion out.
        Nodes stations;
        std::vector<double> earliest_departure, latest_arrival;
        Fleet::Load delivered, picked_up;
    };

    Draft(const Fleet &fleet, std::mt19937_64 &random);

    const std::vector<Tour> &tours() const { return tours_; }
    int tour_of(int job) const { return tour_of_[job]; }
    double travel_cost() const;
    std::vector<Fleet::Route> routes() const;
    bool has_spare(int kind) const { return used_[kind] < fleet_.kinds[kind].count; }
    /// A tour without jobs.
    int idle_tour();

    /// Gives a tour these jobs and this kind, if that keeps the rules and costs less than `most`.
    /// The kind must be its own, or spare.
    bool assign(int tour, int kind, Nodes jobs, double most = infinity);
    /// Puts a job where it costs least, if that is below `most`. `only` may name the tour.
    bool insert(int job, double most, int only = nowhere);
    /// Puts all the jobs of a bundle into one tour, likewise.
    bool insert_bundle(const Nodes &jobs, double most);

    /// Makes the changes so far final.
    void keep() { saved_.clear(); }
    void undo();

  private:
    struct Opening {
        double extra_cost;
        int tour, kind, position;
    };

    void find_openings(int job, int tour);
    void find_new_tours(int job);
    void note(const Opening &opening);
    bool is_in_time(const Tour &tour, int position, int job, int station) const;
    bool insert_all(const Nodes &jobs, int tour, int kind);
    void describe(Tour &tour) const;
    void replace(int tour, Tour other);

    const Fleet &fleet_;
    std::mt19937_64 &random_;
    Scheduler scheduler_;
    bool is_timed_ = false;
    std::vector<Tour> tours_;
    Nodes tour_of_, used_;
    /// The tours as they were before their first change.
    std::vector<std::pair<int, Tour>> saved_;
    /// The cheapest that were found for the job at hand, in order.
    std::vector<Opening> openings_;
};

} // namespace steinercut
