#include "steinercut/circuits/visit_separator.hpp"

#include "steinercut/circuits/visit_parity.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

namespace {

enum VisitFamily { connectivity, pool, zero_half };
constexpr std::array visit_family_names = {"connectivity", "pool", "zero-half"};

using tolerances::fine_violation;
using tolerances::useful_violation;

/// The pool is searched in every round, so it keeps only cuts that were tight this recently.
constexpr long most_idle_rounds = 150;
/// A cut that the steady point does not violate counts with this share of its violation.
constexpr double fleeting_share = 0.1;

/// The violated cuts of one round.
class Harvest {
  public:
    struct Candidate {
        VisitCut cut;
        CircuitCut row;
        VisitFamily family;
        double merit;
    };

    Harvest(const Graph &graph, const VisitPoint &point, const VisitPoint &steady)
        : point_(point), steady_(steady), on_graph_(graph) {}

    void offer(const VisitCut &cut, VisitFamily family) {
        const double violation = -point_.slack(cut);
        const double least = family == connectivity ? fine_violation : useful_violation;
        if (violation <= least || !hashes_.insert(cut.hash()).second)
            return;
        auto [row, entries] = sparse_row(cut, on_graph_);
        const double depth = std::max(-steady_.slack(cut), fleeting_share * violation);
        candidates_.push_back({cut, std::move(row), family, depth / std::sqrt(entries + 1.0)});
    }

    std::vector<Candidate> best(int most) {
        std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::merit);
        if (std::ssize(candidates_) > most)
            candidates_.erase(candidates_.begin() + most, candidates_.end());
        return std::move(candidates_);
    }

  private:
    const VisitPoint &point_, &steady_;
    CutReader on_graph_;
    std::vector<Candidate> candidates_;
    std::unordered_set<std::uint64_t> hashes_;
};

} // namespace

CircuitRound VisitSeparator::separate(const Columns &columns, Values value, Values steady_value,
                                      Values length, const CycleEffort &effort,
                                      const Deadline &deadline) {
    if (columns.graph().node_count() != std::ssize(prizes_.prize))
        throw std::invalid_argument("expected one prize per node");
    ++round_;
    const VisitPoint point(columns.graph(), value), steady(columns.graph(), steady_value);
    Harvest harvest(columns.graph(), point, steady);
    CircuitRound round;
    for (const char *family : visit_family_names)
        round.tallies.push_back({family, 0, 0});
    const auto timed = [&](VisitFamily family, auto search) {
        const Deadline timer;
        search();
        round.tallies[family].seconds = timer.elapsed();
    };

    std::vector<const VisitCut *> known;
    timed(pool, [&] {
        for (auto &[cut, used] : pool_) {
            const double slack = point.slack(cut);
            if (slack < fine_violation)
                used = round_;
            if (slack < -useful_violation)
                harvest.offer(cut, pool);
            else if (slack <= 2 * effort.most_slack && steady.slack(cut) <= effort.most_slack)
                known.push_back(&cut);
        }
    });
    std::vector<VisitCut> subtours;
    timed(connectivity, [&] {
        const VisitSets sets(point, prizes_, columns.graph(), length);
        for (const Nodes &set : sets.violated())
            harvest.offer(sets.row(sets.widened(set)), connectivity);
        const VisitSets steady_sets(steady, prizes_, columns.graph(), length);
        for (const Nodes &set : steady_sets.near_tight(effort.most_slack, effort.most_set_ends)) {
            if (deadline.expired())
                return;
            // Zero-half sums need a pair's row as it is, to make the pair's arcs even.
            const bool is_pair = set.size() == 2;
            VisitCut cut = steady_sets.row(is_pair ? set : steady_sets.widened(set));
            harvest.offer(cut, connectivity);
            if (steady.slack(cut) <= effort.most_slack)
                subtours.push_back(std::move(cut));
        }
    });
    if (effort.parity.windows_per_end > 0)
        timed(zero_half, [&] {
            for (const VisitCut &cut : subtours)
                known.push_back(&cut);
            for (const VisitCut &cut :
                 visit_parity_cuts(steady, known, effort.parity, random_, deadline))
                harvest.offer(cut, zero_half);
        });

    std::erase_if(pool_, [&](const Pooled &old) { return round_ - old.used > most_idle_rounds; });
    for (auto &[cut, row, family, merit] : harvest.best(effort.most_cuts)) {
        append(round.cuts, std::move(row));
        ++round.tallies[family].cuts;
        if (family != pool)
            pool_.push_back({std::move(cut), round_});
    }
    return round;
}

} // namespace steinercut
