#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/fleet/stretches.hpp"

#include <cstdint>
#include <map>

namespace steinercut {

/// Simulated annealing that takes strings of neighbouring jobs out of a plan and puts them back
/// (after Christiaens and Vanden Berghe). It knows the rules only through the scheduler, so it
/// serves for those that no library's search has.
class Rebuilding {
  public:
    /// A job that must be done and is not costs `shortfall`.
    Rebuilding(const Fleet &fleet, double shortfall, std::uint64_t seed);

    /// Starts again from what keeps the rules of these routes, and inserts the other jobs.
    void start_from(const std::vector<Fleet::Route> &routes, const Deadline &deadline);
    /// A change that costs `temperature` more is kept about one time in three.
    void run(int steps, double temperature, const Deadline &deadline);

    const Fleet &fleet() const { return fleet_; }
    const std::vector<Fleet::Route> &best() const { return best_; }
    double best_cost() const { return best_cost_; }
    /// The routes of the plans that came near the best, since the last call.
    std::vector<Fleet::Route> take_good_routes();

  private:
    void step(double temperature);
    bool ruin(int seed);
    bool remove_string(int job, int longest);
    void change_kind(int tour);
    void add_waiting_jobs(int seed);
    void sort_removed();
    bool put_back(int job, bool at_any_price);
    double cost() const;
    void note_plan();
    double distance(int job, int other) const;
    int below(std::size_t count) { return static_cast<int>(random_() % count); }

    const Fleet &fleet_;
    const double shortfall_;
    std::mt19937_64 random_;
    Draft draft_;
    Stretches stretches_;
    bool has_long_chains_ = false;
    /// For each job, itself and then the nearest others.
    std::vector<Nodes> neighbours_;
    Nodes removed_, ruined_tours_;
    double cost_ = infinity, best_cost_ = infinity;
    std::vector<Fleet::Route> best_;
    /// A random number for each job, whose sums name sets of jobs.
    std::vector<std::uint64_t> marks_;
    std::map<std::uint64_t, std::pair<double, Fleet::Route>> good_routes_;
};

} // namespace steinercut
