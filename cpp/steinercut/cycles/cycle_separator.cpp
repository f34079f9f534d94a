#include "steinercut/cycles/cycle_separator.hpp"

#include "steinercut/cycles/point_reader.hpp"
#include "steinercut/cycles/sparse_form.hpp"
#include "steinercut/cycles/street_cuts.hpp"
#include "steinercut/cycles/tight_sets.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <cmath>
#include <future>

namespace steinercut {

namespace {

enum CycleFamily { connectivity, pool, comb, zero_half, street, tightened };

using tolerances::fine_violation;
using tolerances::useful_violation;

/// The pool is searched in every round, so it keeps only cuts that were tight this recently.
constexpr long most_idle_rounds = 150;
/// Each cut taken multiplies the score of the others at its nodes by up to this: cuts in different
/// places add up, and cuts in one place do not.
constexpr double crowding = 0.5;
/// A cut that the steady point does not violate counts with this share of its violation.
constexpr double fleeting_share = 0.1;
/// A set is worth branching on if its slack is this far from 0 and 1, and it has so few ends.
constexpr double least_branching_slack = 0.2;
constexpr int most_branching_ends = 60;
/// Each view of the streets gets this share of the windows for zero-half cuts.
constexpr double street_effort = 0.5;

bool is_subtour_row(const ClassCut &cut) {
    const int rhs = cut.visits.empty() ? static_cast<int>(cut.nodes.size()) - 1 : 0;
    return cut.class_count == 2 && cut.at(1, 1) == 1 && cut.rhs == rhs;
}

std::vector<ClassCut> near_tight_rows(const CyclePoint &point, double most_slack, int most_ends) {
    std::vector<ClassCut> rows;
    for (Nodes &set : near_tight_sets(point, most_slack, most_ends))
        if (auto row = point.subtour_row(std::move(set)))
            rows.push_back(std::move(*row));
    return rows;
}

} // namespace

/// What one search has found, before it is offered.
struct CycleSeparator::Finds {
    CycleFamily family;
    std::vector<ClassCut> cuts;
    double seconds;
};

/// The violated cuts of one round.
class CycleSeparator::Harvest {
  public:
    Harvest(const Graph &graph, const CyclePoint &point, const CyclePoint &steady, Values length)
        : point_(point), steady_(steady), on_support_(point), on_steady_(steady), on_graph_(graph),
          stake_(graph.node_count(), 0) {
        for (int arc = 0; arc < point.support.edge_count(); ++arc) {
            const double doubt =
                point.is_whole(arc) ? 0 : point.value[arc] * (1 - point.value[arc]);
            stake_[point.support.edge(arc).tail] += doubt * length[point.column[arc]];
            stake_[point.support.edge(arc).head] += doubt * length[point.column[arc]];
        }
    }

    double slack(const ClassCut &cut) { return on_support_.slack(cut); }
    double steady_slack(const ClassCut &cut) { return on_steady_.slack(cut); }

    void offer(ClassCut cut, CycleFamily family) {
        const double violation = -slack(cut);
        if (violation <= (family == connectivity ? fine_violation : useful_violation) ||
            !hashes_.insert(cut.hash()).second)
            return;
        const int entries = choose_sparse_form(cut, on_graph_, point_.directed);
        add(std::make_shared<ClassCut>(std::move(cut)), family, violation, entries);
    }

    /// Others may hold this cut, so it keeps its form.
    void offer_again(const SharedCut &cut, double violation) {
        if (hashes_.insert(cut->hash()).second)
            add(cut, pool, violation, static_cast<int>(on_graph_.row(*cut).terms.size()));
    }

    /// Runs a search, and counts its time for the family.
    template <class Search> void timed(CycleFamily family, Search search) {
        const Deadline timer;
        search();
        count_time(family, timer.elapsed());
    }

    void count_time(CycleFamily family, double seconds) { round_.seconds[family] += seconds; }

    CycleRound best(int most) {
        std::vector<int> taken_at(point_.support.node_count(), 0);
        std::ranges::make_heap(candidates_, {}, &Candidate::score);
        while (!candidates_.empty() && std::ssize(round_.cuts) < most) {
            std::ranges::pop_heap(candidates_, {}, &Candidate::score);
            Candidate &top = candidates_.back();
            double overlap = 0;
            for (int node : top.cut->nodes)
                overlap += taken_at[node];
            overlap /= static_cast<double>(top.cut->nodes.size() + 1);
            if (const double score = top.merit / (1 + crowding * overlap); score < top.score) {
                top.score = score;
                std::ranges::push_heap(candidates_, {}, &Candidate::score);
                continue;
            }
            for (int node : top.cut->nodes)
                ++taken_at[node];
            ++round_.counts[top.family];
            round_.cuts.push_back(std::move(top.cut));
            candidates_.pop_back();
        }
        return std::move(round_);
    }

  private:
    struct Candidate {
        SharedCut cut;
        CycleFamily family;
        double merit, score;
    };

    void add(SharedCut cut, CycleFamily family, double violation, int entries) {
        double stake = 0;
        int ends = 0;
        for (int node : cut->nodes) {
            stake += stake_[node];
            ends += point_.is_end[node];
        }
        const double depth = std::max(-steady_slack(*cut), fleeting_share * violation);
        // At a whole point nothing is at stake, and sparse rows come first.
        const double merit =
            depth * (stake > 0 ? stake / std::max(ends, 1) : 1) / std::sqrt(entries + 1.0);
        candidates_.push_back({std::move(cut), family, merit, merit});
    }

    const CyclePoint &point_, &steady_;
    PointReader on_support_, on_steady_;
    CutReader on_graph_;
    std::vector<Candidate> candidates_;
    std::unordered_set<std::uint64_t> hashes_;
    CycleRound round_;
    /// For each node, the lengths of its arcs times how far they are from whole.
    std::vector<double> stake_;
};

CycleRound CycleSeparator::separate(const Graph &graph, Values value, Values steady_value,
                                    Values length, const CycleEffort &effort,
                                    const Deadline &deadline) {
    const CyclePoint point(graph, value, directed_), steady(graph, steady_value, directed_);
    return separate(graph, point, steady, length, effort, deadline);
}

CycleRound CycleSeparator::separate(const Graph &graph, const CyclePoint &point,
                                    const CyclePoint &steady, Values length,
                                    const CycleEffort &effort, const Deadline &deadline) {
    ++round_;
    Harvest harvest(graph, point, steady, length);
    std::vector<ClassCut> sets;
    harvest.timed(connectivity, [&] {
        for (Nodes &set : point.violated_sets(random_))
            if (auto row = point.subtour_row(std::move(set)))
                harvest.offer(std::move(*row), connectivity);
        sets = near_tight_rows(steady, effort.most_slack, effort.most_set_ends);
        std::ranges::move(steady.further_rows(), std::back_inserter(sets));
        for (const ClassCut &set : sets)
            if (harvest.slack(set) < -fine_violation)
                harvest.offer(set, connectivity);
    });
    std::vector<const ClassCut *> known;
    harvest.timed(pool, [&] { known = search_pool(harvest, effort.most_slack); });
    // These searches and the one for zero-half cuts take about equally long.
    const auto policy = effort.second_thread ? std::launch::async : std::launch::deferred;
    auto beside = std::async(policy, [&, seed = static_cast<unsigned>(random_())] {
        return search_further(steady, length, effort, seed, deadline);
    });
    if (effort.parity.windows_per_end > 0)
        harvest.timed(zero_half, [&] {
            for (const ClassCut &set : sets)
                if (!pooled_hashes_.contains(set.hash()))
                    known.push_back(&set);
            for (ClassCut &cut : parity_cuts(steady, known, effort.parity, random_, deadline))
                harvest.offer(std::move(cut), zero_half);
        });
    for (Finds &finds : beside.get()) {
        harvest.count_time(finds.family, finds.seconds);
        harvest.timed(finds.family, [&] {
            for (ClassCut &cut : finds.cuts)
                harvest.offer(std::move(cut), finds.family);
        });
    }
    CycleRound round = harvest.best(effort.most_cuts);
    forget_idle_cuts();
    remember(round.cuts);
    return round;
}

std::vector<SharedCut> CycleSeparator::branching_sets(const Graph &graph, Values value,
                                                      Values length, int most) const {
    return branching_sets(graph, CyclePoint(graph, value, directed_), length, most);
}

std::vector<SharedCut> CycleSeparator::branching_sets(const Graph &graph, const CyclePoint &point,
                                                      Values length, int most) const {
    std::vector<ClassCut> sets;
    for (const auto &[cut, used, cloning] : pool_)
        if (is_subtour_row(*cut))
            sets.push_back(*cut);
    std::ranges::move(near_tight_rows(point, 1 - least_branching_slack, most_branching_ends),
                      std::back_inserter(sets));

    struct Rated {
        double promise;
        int set;
        std::vector<int> boundary;
    };
    std::vector<Rated> rated;
    CutReader on_support(point.support);
    PointReader at_point(point);
    for (int index = 0; index < std::ssize(sets); ++index) {
        const double slack = at_point.slack(sets[index]);
        if (std::min(slack, 1 - slack) < least_branching_slack)
            continue;
        Rated entry{0, index, {}};
        on_support.for_arcs(sets[index], [&](int arc, int from, int to) {
            if (from != to) {
                entry.promise += point.value[arc] * length[point.column[arc]];
                entry.boundary.push_back(arc);
            }
        });
        entry.promise *= slack * (1 - slack) / (1 + slack);
        rated.push_back(std::move(entry));
    }
    std::ranges::stable_sort(rated, std::greater{}, &Rated::promise);

    // Sets that share most of their boundary would lead to much the same children.
    std::vector<SharedCut> chosen;
    Flags covered(point.support.edge_count(), 0);
    CutReader on_graph(graph);
    for (const auto &[promise, set, boundary] : rated) {
        const auto known = std::ranges::count_if(boundary, [&](int arc) { return covered[arc]; });
        if (std::ssize(chosen) >= most || 3 * known > 2 * std::ssize(boundary))
            continue;
        for (int arc : boundary)
            covered[arc] = 1;
        choose_sparse_form(sets[set], on_graph, directed_);
        chosen.push_back(std::make_shared<ClassCut>(std::move(sets[set])));
    }
    return chosen;
}

void CycleSeparator::remember(const std::vector<SharedCut> &cuts) {
    for (const SharedCut &cut : cuts)
        if (pooled_hashes_.insert(cut->hash()).second)
            pool_.push_back({cut, round_});
}

/// Offers the violated cuts of the pool, and returns the others that are nearly tight when steady.
std::vector<const ClassCut *> CycleSeparator::search_pool(Harvest &harvest, double most_slack) {
    std::vector<const ClassCut *> near_tight;
    for (auto &[cut, used, cloning] : pool_) {
        const double slack = harvest.slack(*cut);
        if (slack < fine_violation)
            used = round_;
        if (slack < -useful_violation)
            harvest.offer_again(cut, -slack);
        else if (slack <= 2 * most_slack && harvest.steady_slack(*cut) <= most_slack)
            near_tight.push_back(cut.get());
    }
    return near_tight;
}

/// Changes only the map's paths and the pool's clonings, so it can run beside the zero-half search.
std::vector<CycleSeparator::Finds>
CycleSeparator::search_further(const CyclePoint &steady, Values length, const CycleEffort &effort,
                               unsigned seed, const Deadline &deadline) {
    std::vector<Finds> found;
    const auto run = [&](CycleFamily family, auto search) {
        const Deadline timer;
        std::vector<ClassCut> cuts = search();
        found.push_back({family, std::move(cuts), timer.elapsed()});
    };
    if (effort.tightens && steady.visits_every_node())
        run(tightened, [&] { return tighten_pool(steady, deadline); });
    if (effort.on_streets && directed_ && steady.visits_every_node())
        run(street, [&] { return search_streets(steady, length, effort, seed, deadline); });
    if (effort.shrinkings > 0)
        run(comb, [&] { return steady.combs(effort.shrinkings, seed, deadline); });
    return found;
}

/// The LP evades a cut by a small change at its border, which a few moved nodes often catch.
std::vector<ClassCut> CycleSeparator::tighten_pool(const CyclePoint &steady,
                                                   const Deadline &deadline) {
    Tightener tightener(steady);
    PointReader reader(steady);
    std::vector<ClassCut> found;
    for (auto &[cut, used, cloning] : pool_) {
        const bool is_tight = used == round_;
        if (!is_tight || is_subtour_row(*cut) || cut->class_count > Cloning::most_classes)
            continue;
        if (deadline.expired())
            break;
        if (!cloning)
            cloning = std::make_shared<Cloning>(*cut, steady.node_count());
        if (auto better = tightener.tightened(*cut, *cloning, reader.slack(*cut)))
            found.push_back(std::move(*better));
    }
    return found;
}

std::vector<ClassCut> CycleSeparator::search_streets(const CyclePoint &steady, Values length,
                                                     const CycleEffort &effort, unsigned seed,
                                                     const Deadline &deadline) {
    require(!streets_ || streets_->stop_count() == steady.node_count(),
            "the streets have other stops than the cycle");
    std::mt19937 random(seed);
    ParityEffort parity = effort.parity;
    parity.windows_per_end *= street_effort;
    StreetMap *map = streets_ ? &*streets_ : nullptr;
    std::vector<ClassCut> found;
    for (const StreetPoint &view : street_views(steady, length, map, random))
        std::ranges::move(street_cuts(view, effort.most_slack, parity, random, deadline),
                          std::back_inserter(found));
    return found;
}

void CycleSeparator::forget_idle_cuts() {
    std::erase_if(pool_, [&](const Pooled &pooled) {
        const bool idle = round_ - pooled.used > most_idle_rounds;
        if (idle)
            pooled_hashes_.erase(pooled.cut->hash());
        return idle;
    });
}

} // namespace steinercut
