#include "steinercut/heuristics/evolution.hpp"

#include "steinercut/heuristics/edge_assembly.hpp"
#include "steinercut/heuristics/edge_counts.hpp"
#include "steinercut/heuristics/stretch_swaps.hpp"

#include <utility>

namespace steinercut {

namespace {

/// So many of the guide's neighbours are tried beside the nearest stops.
constexpr int guiding_neighbours = 5;
/// Each round lets either of two tours take one piece from the other.
constexpr int merging_rounds = 40;
/// A population that has time for fewer generations than this shrinks, since one that is stopped
/// before its tours agree is far worse than a small one.
constexpr double least_generations_left = 20;
constexpr int least_population = 8;
/// Making the first tours takes at most this share of the time.
constexpr double first_tours_share = 0.3;

class Population {
  public:
    Population(const Candidates &near, std::vector<Nodes> orders, std::mt19937 &random)
        : near_(near), random_(random), assembly_(near),
          counts_(near.size(), static_cast<int>(orders.size()), near.directed()) {
        for (Nodes &order : orders) {
            count(order, 1);
            const double length = tour_length(near.distances(), order);
            tours_.push_back({std::move(order), length});
        }
    }

    /// Mates each tour with the next in a random circle. Returns whether any got shorter.
    bool breed(int children, const Deadline &deadline) {
        std::shuffle(tours_.begin(), tours_.end(), random_);
        bool changed = false;
        for (std::size_t at = 0; at < tours_.size() && !deadline.expired(); ++at)
            changed |= improve(tours_[at], tours_[(at + 1) % tours_.size()].order, children);
        return changed;
    }

    /// Drops the longest tenth of the tours.
    void shrink() {
        std::ranges::sort(tours_, {}, &Tour::length);
        const int kept = std::max<int>(least_population, tours_.size() * 9 / 10);
        for (; std::ssize(tours_) > kept; tours_.pop_back())
            count(tours_.back().order, -1);
    }

    struct Tour {
        Nodes order;
        double length;
    };
    const Tour &best() const { return *std::ranges::min_element(tours_, {}, &Tour::length); }

  private:
    void count(const Nodes &order, int change) {
        for (int before = order.back(); int stop : order)
            counts_.add({std::exchange(before, stop), stop}, change);
    }

    bool improve(Tour &tour, const Nodes &donor, int children) {
        const int count = std::min(children, assembly_.mate(tour.order, donor, random_));
        int best = -1;
        double best_rating = 0;
        for (int child = 0; child < count; ++child) {
            const auto &change = assembly_.change(child);
            if (change.gain <= 0)
                continue;
            const double rating = counts_.rating(change.gain, change.removed, change.added);
            if (rating > best_rating) {
                best_rating = rating;
                best = child;
            }
        }
        if (best < 0)
            return false;
        const auto &change = assembly_.change(best);
        counts_.exchange(change.removed, change.added);
        // A gain that dwarfs what is left would leave none of its digits.
        const bool huge = change.gain > tour.length / 2;
        tour.length -= change.gain;
        tour.order = assembly_.order(best);
        if (huge)
            tour.length = tour_length(near_.distances(), tour.order);
        return true;
    }

    const Candidates &near_;
    std::mt19937 &random_;
    EdgeAssembly assembly_;
    EdgeCounts counts_;
    std::vector<Tour> tours_;
};

} // namespace

Nodes evolve_tour(const Candidates &near, const Candidates &guide, const Nodes &known,
                  Evolution plan, const Deadline &deadline) {
    std::mt19937 random(plan.seed);
    std::vector<Nodes> orders;
    const Candidates both = near.widened(guide, guiding_neighbours);
    const Deadline making(first_tours_share * deadline.remaining());
    const auto has_time = [&] { return !making.expired() && !deadline.expired(); };
    while (orders.empty() || (std::ssize(orders) < plan.population && has_time())) {
        // Tours from the guide alone would be too much alike.
        const Candidates &first = orders.size() % 2 ? near : guide;
        Nodes order = swap_stretches(first, random_greedy_tour(first, random), deadline);
        orders.push_back(swap_stretches(both, std::move(order), deadline));
    }
    Population population(both, std::move(orders), random);
    double best = infinity;
    for (int idle = 0; idle < plan.patience; ++idle) {
        const Deadline generation;
        if (!population.breed(plan.children, deadline))
            break;
        if (population.best().length < best) {
            best = population.best().length;
            idle = 0;
        }
        if (deadline.remaining() < least_generations_left * generation.elapsed())
            population.shrink();
    }
    // Two good tours go wrong in different places. This takes so few steps that it needs no limit.
    Population pair(both, {population.best().order, known}, random);
    for (int round = 0; round < merging_rounds && pair.breed(near.size(), Deadline()); ++round)
        continue;
    return pair.best().order;
}

} // namespace steinercut
