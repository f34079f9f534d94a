#include "steinercut/ordered/design_search.hpp"

#include "steinercut/ordered/cycle_finder.hpp"
#include "steinercut/ordered/used_edges.hpp"

#include <numeric>

namespace steinercut {

namespace {

/// The first solution's cost in the whole weights of the cycle finder.
constexpr double weight_of_start = CycleFinder::absent / 8;
/// A shake scales each cost at random, by 0.6 to 1.4, so that it finds other cycles than the last.
constexpr double least_scale = 0.6;
constexpr double scale_range = 0.8;
/// Branchings for one cycle. Giving up only loses a move.
constexpr int steps_per_cycle = 100;

/// What all states of one search share.
struct Workshop {
    const Sections &sections;
    Values cost;
    double weight_per_cost;
    /// In the first, bought edges are free and the others have a price; the second has no others.
    CycleFinder market, owned;
    /// For each edge, the tour that last could not do without it, which is the first to ask.
    std::vector<int> objector;
};

class Design {
  public:
    Design(Workshop &shop, const SectionPaths &paths)
        : shop_(&shop), cycles_(shop.sections.tours().size()), users_(shop.cost.size(), 0) {
        for (int section = 0; section < shop.sections.count(); ++section)
            for (int edge : paths[section]) {
                cycles_[shop.sections[section].tour].push_back(edge);
                ++users_[edge];
            }
    }

    double value() const { return broken_ ? infinity : cost_of_used(users_, shop_->cost); }

    void shake(Random &random, const Deadline &deadline) {
        for (int edge = 0; edge < std::ssize(users_); ++edge)
            shop_->market.set_weight(edge, users_[edge] > 0 ? 0 : price(edge, random));
        for (int edge : pick_used(shop_->sections.graph(), users_, random))
            shop_->market.set_weight(edge, CycleFinder::absent);
        broken_ = !repair(random, deadline);
        if (!broken_)
            drop_spare_edges(random, deadline);
    }

    SectionPaths paths() const {
        const Sections &sections = shop_->sections;
        SectionPaths paths(sections.count());
        int section = 0;
        for (const auto &cycle : cycles_) {
            int node = sections[section].from;
            for (int edge : cycle) {
                paths[section].push_back(edge);
                node = sections.graph().edge(edge).other(node);
                section += node == sections[section].to;
            }
        }
        return paths;
    }

  private:
    static double jitter(Random &random) {
        return least_scale + scale_range * double(random()) / double(Random::max());
    }

    int price(int edge, Random &random) const {
        const double weight = shop_->cost[edge] * shop_->weight_per_cost * jitter(random);
        return weight < CycleFinder::absent ? int(weight) : CycleFinder::absent;
    }

    void replace_cycle(int tour, std::vector<int> cycle) {
        for (int edge : cycles_[tour])
            --users_[edge];
        cycles_[tour] = std::move(cycle);
        for (int edge : cycles_[tour])
            ++users_[edge];
    }

    /// Gives new cycles to the tours that have lost an edge. What one buys is free to the next.
    bool repair(Random &random, const Deadline &deadline) {
        CycleFinder &market = shop_->market;
        const auto is_lost = [&](int edge) { return market.weight(edge) == CycleFinder::absent; };
        std::vector<int> tours(cycles_.size());
        std::iota(tours.begin(), tours.end(), 0);
        std::shuffle(tours.begin(), tours.end(), random);
        for (int tour : tours) {
            if (std::ranges::none_of(cycles_[tour], is_lost))
                continue;
            if (deadline.expired() ||
                !market.find(tour, CycleFinder::absent, steps_per_cycle, 0).found)
                return false;
            replace_cycle(tour, market.found_edges());
            for (int edge : cycles_[tour])
                market.set_weight(edge, 0);
        }
        return true;
    }

    /// Tries the dearer edges first.
    void drop_spare_edges(Random &random, const Deadline &deadline) {
        std::vector<std::pair<double, int>> ranked;
        for (int edge = 0; edge < std::ssize(users_); ++edge) {
            const bool is_free = shop_->market.weight(edge) == 0;
            shop_->owned.set_weight(edge, is_free ? 0 : CycleFinder::absent);
            if (is_free && shop_->cost[edge] > 0)
                ranked.push_back({-shop_->cost[edge] * jitter(random), edge});
        }
        std::ranges::sort(ranked);
        for (auto [rank, edge] : ranked) {
            if (deadline.expired())
                return;
            shop_->owned.set_weight(edge, CycleFinder::absent);
            if (!move_tours_off(edge))
                shop_->owned.set_weight(edge, 0);
        }
    }

    bool move_tours_off(int edge) {
        const int count = static_cast<int>(cycles_.size());
        for (int turn = 0; turn < count && users_[edge] > 0; ++turn) {
            const int tour = (shop_->objector[edge] + turn) % count;
            if (std::ranges::count(cycles_[tour], edge) == 0)
                continue;
            if (!shop_->owned.find(tour, 1, steps_per_cycle, 0).found) {
                shop_->objector[edge] = tour;
                return false;
            }
            replace_cycle(tour, shop_->owned.found_edges());
        }
        return true;
    }

    Workshop *shop_;
    /// Each tour's edges, in order.
    std::vector<std::vector<int>> cycles_;
    /// How many tours use each edge.
    std::vector<int> users_;
    bool broken_ = false;
};

} // namespace

SectionPaths improve_design(const Sections &sections, Values cost, const SectionPaths &paths,
                            Annealing plan, const Deadline &deadline) {
    const CycleFinder finder(sections);
    Workshop shop{sections, cost, 0, finder, finder, std::vector<int>(cost.size(), 0)};
    const Design start(shop, paths);
    if (start.value() <= 0)
        return paths;
    shop.weight_per_cost = weight_of_start / start.value();
    return anneal_state(start, plan, deadline).paths();
}

} // namespace steinercut
