#include "steinercut/pricing/listing.hpp"

#include <cmath>
#include <utility>

namespace steinercut {

namespace {
std::size_t words_for_jobs(const RouteGraph &graph) {
    return (graph.fleet().job_count() + word_bits - 1) / word_bits;
}

/// Those that must be done, if there is just one vehicle.
Nodes jobs_of_the_only_vehicle(const Fleet &fleet) {
    Nodes jobs;
    if (fleet.kinds.size() == 1 && fleet.kinds.front().count == 1)
        for (int job = 0; job < fleet.job_count(); ++job)
            if (fleet.jobs[job].prize == infinity)
                jobs.push_back(job);
    return jobs;
}

/// The steps of all routes take 8 bytes each.
constexpr std::size_t most_steps = 20'000'000;
} // namespace

int &KeyTable::slot_of(std::span<const Word> key) {
    Word hash = 0;
    for (Word word : key) {
        hash = (hash ^ word ^ word >> 32) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    for (;; ++hash) {
        int &slot = slots_[hash & (slots_.size() - 1)];
        if (slot < 0 || std::ranges::equal((*this)[slot], key))
            return slot;
    }
}

int KeyTable::number_of(std::span<const Word> key) {
    if (2 * size() >= std::ssize(slots_)) {
        slots_.assign(2 * slots_.size(), -1);
        for (int known = 0; known < size(); ++known)
            slot_of((*this)[known]) = known;
    }
    int &slot = slot_of(key);
    if (slot < 0) {
        slot = size();
        keys_.insert(keys_.end(), key.begin(), key.end());
    }
    return slot;
}

Beginnings::Beginnings(const RouteGraph &graph)
    : graph_(&graph), keys_(2 + words_for_jobs(graph)), new_key_(2 + words_for_jobs(graph)),
      new_loads_(2 * graph.fleet().measure_count()) {
    const Fleet &fleet = graph.fleet();
    const Fleet::Kind &kind = fleet.kinds[graph.kind()];
    for (int job : jobs_of_the_only_vehicle(fleet)) {
        double latest = -infinity;
        for (const Fleet::Period &window : fleet.jobs[job].windows)
            latest = std::max(latest, window.latest);
        deadlines_.emplace_back(with_leeway(with_leeway(latest)) - kind.leaves, job);
    }
    std::ranges::sort(deadlines_);
}

bool Beginnings::misses_a_job(double time) const {
    for (auto [deadline, job] : deadlines_) {
        if (!(new_key_[2 + job / word_bits] >> job % word_bits & 1))
            return deadline < time;
    }
    return false;
}

void Beginnings::start() { add({0, 0, 0, RouteGraph::source}); }

std::span<const double> Beginnings::loads_of(int at) const {
    return std::span(loads_).subspan(at * new_loads_.size(), new_loads_.size());
}

std::size_t Beginnings::bytes() const {
    return all_.size() * sizeof(Beginning) + loads_.size() * sizeof(double) + keys_.bytes();
}

bool Beginnings::extend(const Beginnings &shorter, int parent, Beginning longer) {
    const Fleet &fleet = graph_->fleet();
    const int job = graph_->vertex(longer.vertex).job;
    for (int at : fleet.pairs_of(job))
        if (const int first = fleet.pairs[at].first;
            first != job && !shorter.has_done(parent, first))
            return false;
    if (!take_loads(shorter.loads_of(parent), job))
        return false;
    new_key_[0] = longer.vertex;
    new_key_[1] = std::bit_cast<Word>(longer.signature + 0.0);
    std::ranges::copy(shorter.jobs_of(parent), new_key_.begin() + 2);
    new_key_[2 + job / word_bits] |= Word{1} << job % word_bits;
    return !misses_a_job(longer.time) && add(longer);
}

/// A delivery has been aboard all the way here, so it adds to the most that has been aboard.
bool Beginnings::take_loads(std::span<const double> before, int job) {
    const Fleet &fleet = graph_->fleet();
    for (int measure = 0; measure < fleet.measure_count(); ++measure) {
        double taken = before[2 * measure + 1] + fleet.jobs[job].pickup[measure];
        for (int at : fleet.pairs_of(job))
            taken += (fleet.pairs[at].first == job ? 1 : -1) * fleet.pairs[at].load[measure];
        const double most =
            std::max(before[2 * measure] + fleet.jobs[job].delivery[measure], taken);
        if (most > with_leeway(fleet.kinds[graph_->kind()].capacity[measure]))
            return false;
        new_loads_[2 * measure] = most;
        new_loads_[2 * measure + 1] = taken;
    }
    return true;
}

bool Beginnings::add(Beginning beginning) {
    beginning.key = keys_.number_of(new_key_);
    first_of_key_.resize(keys_.size(), -1);
    const auto beats = [](const Beginning &one, std::span<const double> loads,
                          const Beginning &other, std::span<const double> other_loads) {
        return one.cost <= other.cost && one.time <= other.time &&
               std::ranges::equal(loads, other_loads, std::less_equal());
    };
    for (int *link = &first_of_key_[beginning.key]; *link >= 0;) {
        Beginning &rival = all_[*link];
        if (beats(rival, loads_of(*link), beginning, new_loads_))
            return false;
        rival.is_beaten = beats(beginning, new_loads_, rival, loads_of(*link));
        if (rival.is_beaten)
            *link = rival.next;
        else
            link = &rival.next;
    }
    beginning.next = std::exchange(first_of_key_[beginning.key], size());
    all_.push_back(beginning);
    loads_.insert(loads_.end(), new_loads_.begin(), new_loads_.end());
    return true;
}

ListedRoutes::ListedRoutes(const RouteGraph &graph)
    : graph_(graph), required_(jobs_of_the_only_vehicle(graph.fleet())),
      keys_(1 + words_for_jobs(graph)), new_key_(1 + words_for_jobs(graph)) {}

int ListedRoutes::add_step(int before, int station) {
    if (steps_.size() == most_steps)
        throw OverBudget();
    steps_.emplace_back(before, station);
    return static_cast<int>(steps_.size()) - 1;
}

void ListedRoutes::offer(std::span<const Word> jobs, double signature, double cost, int last_step) {
    const auto has = [&](int job) { return jobs[job / word_bits] >> job % word_bits & 1; };
    if (!std::ranges::all_of(required_, has))
        return;
    for (const Fleet::Pair &pair : graph_.fleet().pairs)
        if (has(pair.first) != has(pair.second))
            return;
    new_key_[0] = std::bit_cast<Word>(signature + 0.0);
    std::ranges::copy(jobs, new_key_.begin() + 1);
    const int key = keys_.number_of(new_key_);
    best_.resize(keys_.size(), {infinity, -1});
    if (cost < best_[key].first)
        best_[key] = {cost, last_step};
}

void ListedRoutes::add_to(WalkColumns &columns, Budget &budget) const {
    const Fleet &fleet = graph_.fleet();
    const Fleet::Kind &kind = fleet.kinds[graph_.kind()];
    Nodes stations;
    for (auto [cost, step] : best_) {
        stations = {kind.station};
        for (; step >= 0; step = steps_[step].first)
            stations.push_back(steps_[step].second);
        stations.push_back(kind.station);
        std::ranges::reverse(stations);
        columns.add({graph_.kind(), cost + kind.fee, stations});
        budget.work += 10 * std::ssize(stations);
    }
}

// The logarithm of the growth from layer to layer shrinks by a nearly constant factor, so the
// growth that is still to come is a geometric series.
double expected_peak(const std::vector<int> &sizes) {
    constexpr double caution = 0.1, largest_factor = 0.75;
    const std::size_t last = sizes.size() - 1;
    if (last < 2 || sizes[last] <= sizes[last - 1] || sizes[last - 1] <= sizes[last - 2])
        return sizes[last];
    const double growth = std::log(double(sizes[last]) / sizes[last - 1]);
    const double growth_before = std::log(double(sizes[last - 1]) / sizes[last - 2]);
    const double factor = std::clamp(growth / growth_before - caution, 0.0, largest_factor);
    return sizes[last] * std::exp(growth * factor / (1 - factor));
}

} // namespace steinercut
