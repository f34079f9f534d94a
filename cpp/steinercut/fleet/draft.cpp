#include "steinercut/fleet/draft.hpp"

namespace steinercut {

namespace {
/// So many of the cheapest openings are scheduled, before a job is taken to fit nowhere.
constexpr std::size_t openings_tried = 12;
/// One opening in so many is overlooked, which varies the plans (Christiaens and Vanden Berghe).
constexpr int overlooked_one_in = 100;
/// A bundle is tried in so many of the tours that its first job fits best.
constexpr std::size_t tours_tried = 4;
} // namespace

Draft::Draft(const Fleet &fleet, std::mt19937_64 &random)
    : fleet_(fleet), random_(random), scheduler_(fleet), tour_of_(fleet.job_count(), nowhere),
      used_(fleet.kinds.size()) {
    for (const Fleet::Job &job : fleet.jobs)
        is_timed_ |= job.windows.back().latest < infinity;
    for (const Fleet::Kind &kind : fleet.kinds)
        is_timed_ |= kind.back_by < infinity;
}

double Draft::travel_cost() const {
    double total = 0;
    for (const Tour &tour : tours_)
        total += tour.cost;
    return total;
}

std::vector<Fleet::Route> Draft::routes() const {
    std::vector<Fleet::Route> routes;
    for (const Tour &tour : tours_)
        if (!tour.jobs.empty())
            routes.push_back({tour.kind, tour.jobs});
    return routes;
}

int Draft::idle_tour() {
    const auto found =
        std::ranges::find_if(tours_, [](const Tour &tour) { return tour.jobs.empty(); });
    const int number = static_cast<int>(found - tours_.begin());
    if (found == tours_.end())
        tours_.emplace_back();
    return number;
}

bool Draft::assign(int tour, int kind, Nodes jobs, double most) {
    Tour changed;
    changed.kind = kind;
    changed.jobs = std::move(jobs);
    if (!changed.jobs.empty()) {
        changed.cost = scheduler_.cost(kind, changed.jobs);
        if (changed.cost >= most)
            return false;
        describe(changed);
    }
    if (std::ranges::find(saved_, tour, &std::pair<int, Tour>::first) == saved_.end())
        saved_.emplace_back(tour, tours_[tour]);
    replace(tour, std::move(changed));
    return true;
}

bool Draft::insert(int job, double most, int only) {
    openings_.clear();
    if (only != nowhere) {
        find_openings(job, only);
    } else {
        for (int tour = 0; tour < std::ssize(tours_); ++tour)
            find_openings(job, tour);
        find_new_tours(job);
    }
    for (const Opening &opening : openings_) {
        if (opening.extra_cost >= most)
            return false;
        const int tour = opening.tour == nowhere ? idle_tour() : opening.tour;
        Nodes jobs = tours_[tour].jobs;
        jobs.insert(jobs.begin() + opening.position, job);
        if (assign(tour, opening.kind, std::move(jobs)))
            return true;
    }
    return false;
}

bool Draft::insert_bundle(const Nodes &jobs, double most) {
    if (jobs.size() == 1)
        return insert(jobs.front(), most);
    std::vector<Opening> candidates;
    for (int tour = 0; tour < std::ssize(tours_); ++tour) {
        openings_.clear();
        find_openings(jobs.front(), tour);
        if (!openings_.empty())
            candidates.push_back(openings_.front());
    }
    std::ranges::sort(candidates, {}, &Opening::extra_cost);
    candidates.resize(std::min(candidates.size(), tours_tried));
    openings_.clear();
    find_new_tours(jobs.front());
    candidates.insert(candidates.end(), openings_.begin(), openings_.end());

    int best_tour = nowhere;
    Tour best;
    for (const Opening &candidate : candidates) {
        const int tour = candidate.tour == nowhere ? idle_tour() : candidate.tour;
        Tour before = tours_[tour];
        if (insert_all(jobs, tour, candidate.kind) && tours_[tour].cost - before.cost < most) {
            most = tours_[tour].cost - before.cost;
            best_tour = tour;
            best = tours_[tour];
        }
        replace(tour, std::move(before));
    }
    if (best_tour != nowhere)
        replace(best_tour, std::move(best));
    return best_tour != nowhere;
}

bool Draft::insert_all(const Nodes &jobs, int tour, int kind) {
    // A bundle in its own order is a route even where a part of it has no legs.
    if (tours_[tour].jobs.empty() && !assign(tour, kind, {jobs.front()}))
        return assign(tour, kind, jobs);
    return std::ranges::all_of(
        jobs, [&](int job) { return tour_of_[job] == tour || insert(job, infinity, tour); });
}

void Draft::undo() {
    for (auto &[tour, before] : saved_)
        replace(tour, {});
    for (auto &[tour, before] : saved_)
        replace(tour, std::move(before));
    saved_.clear();
}

void Draft::find_openings(int job, int number) {
    const Tour &tour = tours_[number];
    const Fleet::Job &own = fleet_.jobs[job];
    const Fleet::Kind &kind = fleet_.kinds[tour.kind];
    if (tour.jobs.empty() || !kind.may_do[job])
        return;
    for (int measure = 0; measure < fleet_.measure_count(); ++measure)
        if (std::max(tour.delivered[measure] + own.delivery[measure],
                     tour.picked_up[measure] + own.pickup[measure]) > kind.capacity[measure])
            return;
    int first = 0, last = static_cast<int>(tour.jobs.size());
    for (int at = 0; !fleet_.pairs_of(job).empty() && at < last; ++at) {
        if (fleet_.precedes(tour.jobs[at], job))
            first = at + 1;
        if (fleet_.precedes(job, tour.jobs[at]))
            last = at;
    }
    const LegTable &legs = fleet_.legs;
    for (int position = first; position <= last; ++position) {
        const int from = tour.stations[position], to = tour.stations[position + 1];
        const double direct = legs.cost(from, to);
        double least = openings_.size() < openings_tried ? infinity : openings_.back().extra_cost;
        bool is_found = false;
        for (int station : own.stations) {
            const double extra = legs.cost(from, station) + legs.cost(station, to) - direct;
            if (extra < least && is_in_time(tour, position, job, station)) {
                least = extra;
                is_found = true;
            }
        }
        if (is_found && random_() % overlooked_one_in != 0)
            note({least, number, tour.kind, position});
    }
}

// These are kept besides the cheapest others, since they are the last resort.
void Draft::find_new_tours(int job) {
    for (int kind = 0; kind < std::ssize(fleet_.kinds); ++kind) {
        if (!has_spare(kind) || !fleet_.kinds[kind].may_do[job])
            continue;
        const int home = fleet_.kinds[kind].station;
        double least = infinity;
        for (int station : fleet_.jobs[job].stations)
            least =
                std::min(least, fleet_.legs.cost(home, station) + fleet_.legs.cost(station, home));
        openings_.push_back({least + fleet_.kinds[kind].fee, nowhere, kind, 0});
    }
    std::ranges::stable_sort(openings_, {}, &Opening::extra_cost);
}

void Draft::note(const Opening &opening) {
    if (openings_.size() == openings_tried)
        openings_.pop_back();
    const auto place =
        std::ranges::upper_bound(openings_, opening.extra_cost, {}, &Opening::extra_cost);
    openings_.insert(place, opening);
}

bool Draft::is_in_time(const Tour &tour, int position, int job, int station) const {
    if (!is_timed_)
        return true;
    const LegTable &legs = fleet_.legs;
    const double arrival =
        tour.earliest_departure[position] + legs.least_time(tour.stations[position], station);
    const double departure = fleet_.start_of(job, arrival) + fleet_.stays[station];
    return departure < infinity &&
           departure + legs.least_time(station, tour.stations[position + 1]) <=
               tour.latest_arrival[position + 1];
}

void Draft::describe(Tour &tour) const {
    for (const Scheduler::Halt &halt : scheduler_.halts())
        tour.stations.push_back(halt.station);
    tour.delivered.assign(fleet_.measure_count(), 0);
    tour.picked_up.assign(fleet_.measure_count(), 0);
    for (int job : tour.jobs)
        for (int measure = 0; measure < fleet_.measure_count(); ++measure) {
            tour.delivered[measure] += fleet_.jobs[job].delivery[measure];
            tour.picked_up[measure] += fleet_.jobs[job].pickup[measure];
        }
    if (!is_timed_)
        return;
    const Nodes &stations = tour.stations;
    const int count = static_cast<int>(tour.jobs.size());
    const auto time_after = [&](int at) {
        return fleet_.legs.least_time(stations[at], stations[at + 1]);
    };
    tour.earliest_departure.assign(count + 1, fleet_.kinds[tour.kind].leaves);
    tour.latest_arrival.assign(count + 2, fleet_.kinds[tour.kind].back_by);
    for (int at = 1; at <= count; ++at) {
        const double arrival = tour.earliest_departure[at - 1] + time_after(at - 1);
        tour.earliest_departure[at] =
            fleet_.start_of(tour.jobs[at - 1], arrival) + fleet_.stays[stations[at]];
    }
    for (int at = count; at >= 1; --at) {
        const double start_by =
            tour.latest_arrival[at + 1] - time_after(at) - fleet_.stays[stations[at]];
        tour.latest_arrival[at] = -infinity;
        for (const Fleet::Period &window : fleet_.jobs[tour.jobs[at - 1]].windows)
            if (window.earliest <= start_by)
                tour.latest_arrival[at] = std::min(window.latest, start_by);
    }
}

void Draft::replace(int number, Tour other) {
    Tour &tour = tours_[number];
    for (int job : tour.jobs)
        tour_of_[job] = nowhere;
    used_[tour.kind] -= !tour.jobs.empty();
    tour = std::move(other);
    for (int job : tour.jobs)
        tour_of_[job] = number;
    used_[tour.kind] += !tour.jobs.empty();
}

} // namespace steinercut
