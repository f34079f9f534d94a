#include "steinercut/separators/capacity_cuts.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/growing_set.hpp"
#include "steinercut/heuristics/annealing.hpp"
#include "steinercut/separators/load_classes.hpp"

#include <array>
#include <cmath>
#include <map>
#include <random>

namespace steinercut {

namespace {

/// Growth stops where the boundary is crossed this much more often than it has to be.
constexpr double hopeless_slack = 4;
/// The flows and the tabu search run only until there are so many violated sets.
constexpr std::size_t enough_sets = 20;
/// The tabu search starts from so many of the best sets, and makes so many moves from each.
constexpr std::size_t most_starts = 150;
constexpr int moves_per_start = 30;
/// While it has found nothing, it tries again with more moves.
constexpr int most_passes = 3;
/// So many large sets are trimmed for each class, until so many classes have been weighed in all.
constexpr int trimming_tries_per_class = 50;
constexpr long most_trimming_work = 2'000'000;
/// A step of trimming may lose a little, for the next one's sake.
constexpr double least_trimming_gain = -1;
/// A node stays on its new side for between so many moves.
constexpr int least_tenure = 2, most_tenure = 6;
/// On its way, a set may fall this share of a vehicle below the load that it aims to exceed.
constexpr double load_band = 0.25;

/// A set of classes without the depots.
struct Rated {
    double slack = infinity;
    Nodes classes;
};

class Search {
  public:
    Search(const Graph &graph, Values value, const Loads &loads, unsigned seed, double tolerance)
        : classes_(graph, value, loads), tolerance_(tolerance), random_(seed) {
        while (shrink()) {
        }
    }

    void run() {
        Set set(classes_);
        try_components(set);
        for (int seed = 0; seed < classes_.count(); ++seed)
            if (!classes_.depot[seed])
                grow_from(seed, set);
        try_flows(set);
        const std::vector<Rated> starts = best(most_starts, infinity);
        for (int pass = 1; pass <= most_passes && (pass == 1 || !violated_count_); ++pass)
            for (const Rated &start : starts)
                if (violated_count_ < enough_sets)
                    search_from(start.classes, pass * moves_per_start, set);
    }

    /// A set can lose the spare room of its last vehicle, or of its last two. Which customers to
    /// leave out is a knapsack problem, and the tabu search does not weigh their loads.
    void trim_large_sets() {
        if (violated_count_)
            return;
        const Nodes all = complement_of(classes_.count(), members_of(classes_.depot));
        std::vector<Rated> large = best(seen_.size(), hopeless_slack);
        std::erase_if(large, [&](const Rated &own) { return 2 * own.classes.size() < all.size(); });
        Set set(classes_);
        const int tries = trimming_tries_per_class * classes_.count();
        for (int done = 0; done < tries && trimming_work_ < most_trimming_work; ++done) {
            const bool takes_all = large.empty() || one_in(random_, 2);
            set.reset(takes_all ? all : large[random_() % large.size()].classes);
            const int fewer = one_in(random_, 2) ? 1 : 2;
            const double floor = std::max(set.vehicles() - fewer, 0.0) * classes_.capacity;
            for (int own = best_to_drop(set, floor); own >= 0; own = best_to_drop(set, floor)) {
                set.flip(own);
                if (set.slack() < -tolerance_)
                    note(set);
            }
        }
    }

    std::vector<Nodes> violated_sets(int most) const {
        std::vector<Nodes> sets;
        for (const Rated &own : best(std::max(most, 0), -tolerance_))
            sets.push_back(expand(classes_.members, own.classes));
        return sets;
    }

  private:
    /// A set that changes, and knows how far it is from violating its cut.
    struct Set {
        explicit Set(const LoadClasses &of)
            : classes(of), crossed(of.support.graph, of.support.weight),
              touched(of.halves.graph, of.halves.weight) {}

        void flip(int own) {
            const int sign = crossed.contains(own) ? -1 : 1;
            own_load += sign * classes.load[own];
            terminals += sign * classes.terminals[own];
            for (GrowingSet *part : {&crossed, &touched})
                sign > 0 ? part->add(own) : part->remove(own);
        }
        void reset(std::span<const int> members) {
            crossed.clear();
            touched.clear();
            own_load = 0;
            terminals = 0;
            for (int own : members)
                flip(own);
        }
        double load() const { return own_load + touched.crossings(); }
        double load_without(int own) const {
            return load() - classes.load[own] + touched.change(own);
        }
        double vehicles() const { return vehicles_for(load(), classes.capacity, terminals > 0); }
        double slack() const { return crossed.crossings() - 2 * vehicles(); }

        const LoadClasses &classes;
        GrowingSet crossed, touched;
        double own_load = 0;
        int terminals = 0;
    };

    // If an edge carries half of the degree of both its ends, then a set with one end is no worse
    // for taking the other: its boundary does not grow, and its load does not fall.
    bool shrink() {
        const auto &[graph, weight] = classes_.support;
        const std::vector<double> degree = degrees_in(classes_.support);
        DisjointSets sets(classes_.count());
        Flags is_taken = classes_.depot;
        for (int edge = 0; edge < graph.edge_count(); ++edge) {
            const auto [u, v] = graph.edge(edge);
            const double half = std::max(degree[u], degree[v]) / 2 - tolerances::lp_zero;
            if (is_taken[u] || is_taken[v] || weight[edge] < half)
                continue;
            sets.unite(u, v);
            is_taken[u] = true;
            is_taken[v] = true;
        }
        const Partition partition = sets.partition();
        const bool is_smaller = partition.count < classes_.count();
        classes_.merge(partition);
        return is_smaller;
    }

    void note(double slack, Nodes members) {
        std::ranges::sort(members);
        if (seen_.try_emplace(std::move(members), slack).second && slack < -tolerance_)
            ++violated_count_;
    }
    void note(const Set &set) {
        if (set.vehicles() > 0)
            note(set.slack(), set.crossed.nodes());
    }

    std::vector<Rated> best(std::size_t most, double below) const {
        std::vector<Rated> rated;
        for (const auto &[members, slack] : seen_)
            if (slack < below)
                rated.push_back({slack, members});
        std::ranges::stable_sort(
            rated, {}, [](const Rated &own) { return std::pair(own.slack, own.classes.size()); });
        rated.resize(std::min(rated.size(), most));
        return rated;
    }

    /// The components without the depots, and all of them together. At a whole point of a model
    /// that visits each node once, the components are the routes.
    void try_components(Set &set) {
        const Graph &graph = classes_.support.graph;
        const auto avoids_depots = [&](int edge) {
            return !classes_.depot[graph.edge(edge).tail] && !classes_.depot[graph.edge(edge).head];
        };
        for (const Nodes &part : components(graph, avoids_depots).classes()) {
            if (!classes_.depot[part.front()]) {
                set.reset(part);
                note(set);
            }
        }
        set.reset(complement_of(classes_.count(), members_of(classes_.depot)));
        note(set);
    }

    /// Notes the best set on the way for each number of vehicles.
    void grow_from(int seed, Set &set) {
        Rated best;
        double vehicles = 0;
        const auto note_best = [&] {
            if (vehicles > 0)
                note(best.slack, best.classes);
            best = {};
        };
        set.reset({});
        for (int next = seed; next >= 0; next = set.crossed.closest(classes_.depot)) {
            set.flip(next);
            if (set.vehicles() > vehicles)
                note_best();
            vehicles = set.vehicles();
            if (set.slack() < best.slack - tolerances::lp_zero)
                best = {set.slack(), set.crossed.nodes()};
            if (set.slack() > hopeless_slack)
                break;
        }
        note_best();
    }

    /// A source offers each class twice its share of a vehicle. A minimum cut between the source
    /// with one class and the depots is then the best set around that class, without the rounding.
    void try_flows(Set &set) {
        const int source = classes_.count();
        std::vector<Edge> edges = classes_.support.graph.edges();
        std::vector<double> room = classes_.support.weight;
        for (int own = 0; own < source; ++own) {
            edges.push_back({source, own});
            room.push_back(classes_.depot[own] ? 0 : 2 * classes_.load[own] / classes_.capacity);
        }
        MaxFlow flow(Graph(source + 1, std::move(edges)), room);
        for (int depot : members_of(classes_.depot))
            flow.set_role(depot, MaxFlow::Role::sink);
        for (int own = 0; own < source && violated_count_ < enough_sets; ++own) {
            if (classes_.depot[own])
                continue;
            flow.solve(std::array{source, own});
            Nodes side = flow.source_side();
            std::erase(side, source);
            set.reset(side);
            note(set);
        }
    }

    /// Lightens the boundary move by move, while the load stays near where one vehicle fewer does
    /// not suffice (after Augerat and others).
    void search_from(const Nodes &start, int moves, Set &set) {
        set.reset(start);
        const double floor = (set.vehicles() - 1) * classes_.capacity;
        const double least_load = floor - load_band * classes_.capacity;
        std::vector<int> free_from(classes_.count());
        std::uniform_int_distribution tenure(least_tenure, most_tenure);
        for (int move = 0; move < moves; ++move) {
            const auto may_leave = [&](int own) {
                const bool has_others = set.crossed.nodes().size() > 1;
                return has_others && set.load() > floor && set.load_without(own) > least_load;
            };
            int best = -1;
            for (int own : set.crossed.near()) {
                if (classes_.depot[own] || free_from[own] > move)
                    continue;
                const bool is_better =
                    best < 0 || set.crossed.change(own) < set.crossed.change(best);
                if (is_better && (!set.crossed.contains(own) || may_leave(own)))
                    best = own;
            }
            if (best < 0)
                return;
            set.flip(best);
            free_from[best] = move + 1 + tenure(random_);
            if (set.slack() < -tolerance_)
                note(set);
        }
    }

    /// Roughly the class that lightens the boundary most for its load, or -1.
    int best_to_drop(const Set &set, double floor) {
        trimming_work_ += std::ssize(set.crossed.nodes());
        if (trimming_work_ > most_trimming_work)
            return -1;
        std::uniform_real_distribution<double> noise(0, 1);
        int best = -1;
        double best_rate = 0;
        for (int own : set.crossed.nodes()) {
            const double gain = -set.crossed.change(own);
            const double left = set.load_without(own);
            if (gain < least_trimming_gain || left <= floor || set.crossed.nodes().size() == 1)
                continue;
            const double lost = std::max(set.load() - left, tolerances::lp_noise);
            if (const double rate = noise(random_) * (gain - least_trimming_gain) / lost;
                rate > best_rate) {
                best = own;
                best_rate = rate;
            }
        }
        return best;
    }

    LoadClasses classes_;
    double tolerance_;
    std::mt19937 random_;
    std::map<Nodes, double> seen_;
    std::size_t violated_count_ = 0;
    long trimming_work_ = 0;
};

bool is_whole(double value) { return std::abs(value - std::round(value)) <= tolerances::lp_noise; }

} // namespace

std::vector<Nodes> capacity_sets(const Graph &graph, Values value, const Loads &loads, int most,
                                 unsigned seed, double tolerance) {
    Search search(graph, value, loads, seed, tolerance);
    search.run();
    return search.violated_sets(most);
}

Cuts capacity_cuts(const Graph &graph, Values value, const Loads &loads, bool directed, int most,
                   unsigned seed, double tolerance) {
    Search search(graph, value, loads, seed, tolerance);
    search.run();
    if (!std::ranges::all_of(value, is_whole))
        search.trim_large_sets();
    Boundary boundary(graph);
    Cuts cuts;
    for (Nodes &set : search.violated_sets(most)) {
        const Flags inside = flags_of(graph.node_count(), set);
        std::vector<int> edges = boundary.crossing(set);
        if (directed)
            std::erase_if(edges, [&](int edge) { return !inside[graph.edge(edge).tail]; });
        Cut cut;
        cut.add(edges, 1);
        cut.rhs = (directed ? 1 : 2) * vehicles_for(graph, loads, inside);
        cut.violation = -cut.slack(value);
        cut.nodes = std::move(set);
        if (cut.violation > tolerance)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
