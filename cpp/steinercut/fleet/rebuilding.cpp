#include "steinercut/fleet/rebuilding.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace steinercut {

namespace {
constexpr int neighbour_count = 60;
/// About this many jobs are taken out in a step, in strings of at most this length.
constexpr int usually_removed = 10, longest_string = 10;
/// A larger bundle is mostly rearranged within its tour, and not taken out whole.
constexpr std::size_t largest_moved_bundle = 6;
/// So many of the jobs that are not done are tried in a step.
constexpr int waiting_jobs_tried = 10;
/// One step in so many tries the rarer changes.
constexpr int rarely = 8;
/// The routes of a plan are kept if it is within this share of the best, up to so many.
constexpr double good_share = 0.01;
constexpr std::size_t most_good_routes = 50'000;
} // namespace

Rebuilding::Rebuilding(const Fleet &fleet, double shortfall, std::uint64_t seed)
    : fleet_(fleet), shortfall_(shortfall), random_(seed), draft_(fleet, random_),
      stretches_(fleet, draft_) {
    const int count = fleet.job_count();
    Nodes all(count);
    std::vector<double> away(count);
    for (int job = 0; job < count; ++job) {
        for (int other = 0; other < count; ++other)
            away[other] = other == job ? -1 : distance(job, other);
        std::iota(all.begin(), all.end(), 0);
        const auto end = all.begin() + std::min(count, neighbour_count);
        std::ranges::partial_sort(all, end, {}, [&](int other) { return away[other]; });
        neighbours_.emplace_back(all.begin(), end);
        marks_.push_back(random_());
        has_long_chains_ |= fleet.bundle_of(job).size() > largest_moved_bundle;
    }
}

void Rebuilding::start_from(const std::vector<Fleet::Route> &routes, const Deadline &deadline) {
    for (int tour = 0; tour < std::ssize(draft_.tours()); ++tour)
        draft_.assign(tour, 0, {});
    for (const Fleet::Route &route : routes) {
        const int tour = draft_.idle_tour();
        Nodes jobs = route.jobs;
        const auto is_parted = [&](int job) {
            return std::ranges::any_of(fleet_.bundle_of(job), [&](int other) {
                return std::ranges::find(route.jobs, other) == route.jobs.end();
            });
        };
        std::erase_if(
            jobs, [&](int job) { return draft_.tour_of(job) != Draft::nowhere || is_parted(job); });
        while (draft_.has_spare(route.kind) && !draft_.assign(tour, route.kind, jobs)) {
            const Nodes &bundle = fleet_.bundle_of(jobs[below(jobs.size())]);
            std::erase_if(jobs, [&](int job) { return &fleet_.bundle_of(job) == &bundle; });
        }
        draft_.keep();
    }
    removed_.clear();
    for (int job = 0; job < fleet_.job_count(); ++job)
        if (draft_.tour_of(job) == Draft::nowhere && fleet_.bundle_of(job).front() == job)
            removed_.push_back(job);
    sort_removed();
    for (int job : removed_) {
        if (deadline.expired())
            break;
        put_back(job, routes.empty());
        draft_.keep();
    }
    cost_ = cost();
    note_plan();
}

void Rebuilding::run(int steps, double temperature, const Deadline &deadline) {
    for (int done = 0; done < steps && !deadline.expired(); ++done)
        step(temperature);
}

std::vector<Fleet::Route> Rebuilding::take_good_routes() {
    std::vector<Fleet::Route> routes;
    for (auto &[mark, known] : good_routes_)
        routes.push_back(std::move(known.second));
    good_routes_.clear();
    return routes;
}

void Rebuilding::step(double temperature) {
    const int seed = below(fleet_.job_count());
    bool is_whole = ruin(seed);
    if (is_whole) {
        add_waiting_jobs(seed);
        sort_removed();
        // A job may be worth its way only together with others.
        const bool at_any_price = below(2);
        is_whole =
            std::ranges::all_of(removed_, [&](int job) { return put_back(job, at_any_price); });
    }
    if (is_whole && has_long_chains_ && draft_.tour_of(seed) != Draft::nowhere)
        stretches_.descend(draft_.tour_of(seed));
    const double chance = std::generate_canonical<double, 32>(random_);
    const double changed = is_whole ? cost() : infinity;
    if (!is_whole || changed > cost_ - temperature * std::log(1 - chance)) {
        draft_.undo();
        return;
    }
    draft_.keep();
    if (std::exchange(cost_, changed) != changed)
        note_plan();
}

bool Rebuilding::ruin(int seed) {
    removed_.clear();
    ruined_tours_.clear();
    const auto is_used = [](const Draft::Tour &tour) { return !tour.jobs.empty(); };
    const int used = std::max<int>(std::ranges::count_if(draft_.tours(), is_used), 1);
    const int longest = std::clamp(fleet_.job_count() / used, 1, longest_string);
    int strings = 1 + below(std::max(4 * usually_removed / (1 + longest) - 1, 1));
    const bool one_for_each_tour = used >= strings;
    for (int job : neighbours_[seed]) {
        const int tour = draft_.tour_of(job);
        const bool is_ruined = std::ranges::find(ruined_tours_, tour) != ruined_tours_.end();
        if (tour == Draft::nowhere || (is_ruined && one_for_each_tour))
            continue;
        ruined_tours_.push_back(tour);
        if (!remove_string(job, longest))
            return false;
        if (--strings == 0)
            break;
    }
    if (fleet_.kinds.size() > 1 && !ruined_tours_.empty() && below(rarely) == 0)
        change_kind(ruined_tours_.front());
    return true;
}

// The string holds the job, and may leave a run of jobs in its middle where they are.
bool Rebuilding::remove_string(int job, int longest) {
    const int tour = draft_.tour_of(job);
    Nodes jobs = draft_.tours()[tour].jobs;
    const int size = static_cast<int>(jobs.size());
    const int length = 1 + below(std::min(size, longest));
    const int spared = length > 1 && below(2) ? below(size - length + 1) : 0;
    const int span = length + spared;
    const int position = static_cast<int>(std::ranges::find(jobs, job) - jobs.begin());
    const int first = std::clamp(position - below(span), 0, size - span);
    const int gap = spared ? 1 + below(length - 1) : 0;
    const std::size_t known = removed_.size();
    const auto is_removed = [&](int other) {
        return std::find(removed_.begin() + known, removed_.end(), other) != removed_.end();
    };
    const bool moves_any_bundle = draft_.tours().size() > 1 && below(rarely) == 0;
    for (int at = 0; at < span; ++at) {
        const int taken = jobs[first + at];
        const Nodes &bundle = fleet_.bundle_of(taken);
        if ((gap <= at && at < gap + spared) || is_removed(taken))
            continue;
        if (bundle.size() <= largest_moved_bundle || moves_any_bundle)
            removed_.insert(removed_.end(), bundle.begin(), bundle.end());
        else
            removed_.push_back(taken);
    }
    std::erase_if(jobs, is_removed);
    return draft_.assign(tour, draft_.tours()[tour].kind, std::move(jobs));
}

void Rebuilding::change_kind(int tour) {
    const int kind = below(fleet_.kinds.size());
    if (draft_.has_spare(kind))
        draft_.assign(tour, kind, draft_.tours()[tour].jobs);
}

void Rebuilding::add_waiting_jobs(int seed) {
    const std::size_t most = removed_.size() + waiting_jobs_tried;
    const auto add = [&](int job) {
        const bool waits = draft_.tour_of(job) == Draft::nowhere && removed_.size() < most;
        if (waits && std::ranges::find(removed_, job) == removed_.end())
            removed_.push_back(job);
    };
    std::ranges::for_each(neighbours_[seed], add);
    // Room that is made here may be of use to a job anywhere, if that must be done.
    const int count = fleet_.job_count();
    for (int at = 0; cost_ >= shortfall_ && at < count; ++at)
        if (const int job = (seed + at) % count; fleet_.jobs[job].prize == infinity)
            add(job);
}

void Rebuilding::sort_removed() {
    std::ranges::shuffle(removed_, random_);
    const int home = fleet_.kinds[below(fleet_.kinds.size())].station;
    const int rule = below(12);
    const auto rank = [&](int job) {
        const Fleet::Job &own = fleet_.jobs[job];
        const double away = fleet_.legs.cost(home, own.stations.front());
        const double load = own.delivery.empty() ? 0 : own.delivery.front() + own.pickup.front();
        // By chance, the heaviest first, the farthest first, the nearest first, the most urgent
        // first.
        return rule < 4    ? 0
               : rule < 8  ? -load
               : rule < 10 ? -away
               : rule < 11 ? away
                           : own.windows.back().latest;
    };
    std::ranges::stable_sort(removed_, {}, rank);
}

// Returns false if the job is now missing from a bundle of which others are done.
bool Rebuilding::put_back(int job, bool at_any_price) {
    if (draft_.tour_of(job) != Draft::nowhere)
        return true;
    const Nodes &bundle = fleet_.bundle_of(job);
    double prize = 0;
    for (int other : bundle) {
        if (const int tour = draft_.tour_of(other); tour != Draft::nowhere)
            return draft_.insert(job, infinity, tour);
        prize += fleet_.jobs[other].prize;
    }
    draft_.insert_bundle(bundle, at_any_price ? infinity : prize);
    return true;
}

double Rebuilding::cost() const {
    double total = draft_.travel_cost();
    for (int job = 0; job < fleet_.job_count(); ++job)
        if (draft_.tour_of(job) == Draft::nowhere)
            total += fleet_.jobs[job].prize == infinity ? shortfall_ : fleet_.jobs[job].prize;
    return total;
}

void Rebuilding::note_plan() {
    if (cost_ < best_cost_) {
        best_cost_ = cost_;
        best_ = draft_.routes();
    }
    if (cost_ > best_cost_ + good_share * draft_.travel_cost() ||
        good_routes_.size() > most_good_routes)
        return;
    for (const Draft::Tour &tour : draft_.tours()) {
        std::uint64_t mark = tour.kind;
        for (int job : tour.jobs)
            mark += marks_[job];
        const auto known = good_routes_.find(mark);
        if (!tour.jobs.empty() && (known == good_routes_.end() || tour.cost < known->second.first))
            good_routes_[mark] = {tour.cost, {tour.kind, tour.jobs}};
    }
}

double Rebuilding::distance(int job, int other) const {
    double least = infinity;
    for (int from : fleet_.jobs[job].stations)
        for (int to : fleet_.jobs[other].stations)
            least = std::min({least, fleet_.legs.cost(from, to), fleet_.legs.cost(to, from)});
    return least;
}

} // namespace steinercut
