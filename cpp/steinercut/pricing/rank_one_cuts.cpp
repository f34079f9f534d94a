#include "steinercut/pricing/rank_one_cuts.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <utility>

namespace steinercut {

namespace {
/// The shares of a cut, with their denominator.
struct Pattern {
    Nodes shares;
    int denominator;
};

/// Those of the facets on four and five jobs that count in halves or thirds.
const std::vector<Pattern> searched_patterns{
    {{2, 1, 1, 1}, 3}, {{1, 1, 1, 1, 1}, 3}, {{2, 2, 1, 1, 1}, 3}, {{1, 1, 1, 1, 1}, 2}};
constexpr int starts_per_job = 3;
/// A job is tried together with so many of those that share most with it.
constexpr int most_partners = 30;

/// Each job with its share, and then the denominator.
using Identity = std::pair<std::vector<std::pair<int, int>>, int>;

Identity identity_of(const Nodes &jobs, const Nodes &shares, int denominator) {
    Identity identity{{}, denominator};
    for (std::size_t at = 0; at < jobs.size(); ++at)
        identity.first.emplace_back(jobs[at], shares[at]);
    std::ranges::sort(identity.first);
    return identity;
}

/// The left side of one cut, without limits on its memory, as shares come and go.
class LeftSide {
  public:
    LeftSide(const Fleet &fleet, const WalkColumns &columns, Values values)
        : visits(fleet.job_count()), values_(values), sums_(columns.size()) {
        for (int at = 0; at < columns.size(); ++at)
            for (int station : columns[at].of_jobs()) {
                auto &own = visits[fleet.job_at(station)];
                if (own.empty() || own.back().first != at)
                    own.emplace_back(at, 0);
                ++own.back().second;
            }
    }

    /// For each job, the columns that do it, and how often.
    std::vector<std::vector<std::pair<int, int>>> visits;

    template <int Denominator> double gain(int job, int share) const {
        double sum = 0;
        for (auto [column, count] : visits[job])
            sum += values_[column] * ((sums_[column] % Denominator + share * count) / Denominator);
        return sum;
    }

    double gain(int job, int share, int denominator) const {
        return denominator == 2 ? gain<2>(job, share) : gain<3>(job, share);
    }

    void add(int job, int share) {
        for (auto [column, count] : visits[job])
            sums_[column] += share * count;
    }

  private:
    Values values_;
    Nodes sums_;
};

class Finder {
  public:
    Finder(const Fleet &fleet, const WalkColumns &columns, Values values,
           const RankOneSearch &search)
        : search_(search), side_(fleet, columns, values), partners_(fleet.job_count()),
          random_(search.seed), seen_at_(fleet.job_count(), -1) {
        std::vector<double> shared(fleet.job_count());
        for (int job = 0; job < fleet.job_count(); ++job) {
            std::ranges::fill(shared, 0);
            for (auto [column, count] : side_.visits[job])
                for (int station : columns[column].of_jobs())
                    shared[fleet.job_at(station)] += values[column] * count;
            Nodes &own = partners_[job];
            for (int other = 0; other < fleet.job_count(); ++other)
                if (other != job && shared[other] > 1e-6)
                    own.push_back(other);
            std::ranges::stable_sort(own, {}, [&](int other) { return -shared[other]; });
            own.resize(std::min<std::size_t>(own.size(), most_partners));
        }
    }

    /// The violation of each cut.
    std::map<Identity, double> find(const Deadline &deadline) {
        for (int job = 0; job < std::ssize(partners_) && !deadline.expired(); ++job) {
            note({job}, {{1}, 2}, side_.gain<2>(job, 1));
            try_triples(job);
            if (side_.visits[job].size() > 1)
                for (const Pattern &pattern : searched_patterns)
                    for (int start = 0; start < starts_per_job; ++start)
                        search_from(job, pattern);
        }
        return std::move(found_);
    }

  private:
    void note(const Nodes &jobs, const Pattern &pattern, double value) {
        const int limit =
            std::reduce(pattern.shares.begin(), pattern.shares.end()) / pattern.denominator;
        if (value - limit > search_.least_violation)
            found_[identity_of(jobs, pattern.shares, pattern.denominator)] = value - limit;
    }

    void try_triples(int job) {
        const Nodes &partners = partners_[job];
        const double alone = side_.gain<2>(job, 1);
        side_.add(job, 1);
        for (auto second = partners.begin(); second != partners.end(); ++second) {
            const double both = alone + side_.gain<2>(*second, 1);
            side_.add(*second, 1);
            for (auto third = second + 1; third != partners.end(); ++third)
                if (const double value = both + side_.gain<2>(*third, 1); value > 1)
                    note({job, *second, *third}, {{1, 1, 1}, 2}, value);
            side_.add(*second, -1);
        }
        side_.add(job, -1);
    }

    /// Takes random partners, and then gives each share in turn to the job that adds most with it.
    void search_from(int first, const Pattern &pattern) {
        Nodes jobs{first};
        const std::size_t size = pattern.shares.size();
        for (std::size_t tries = 0; jobs.size() < size && tries < 4 * size; ++tries) {
            const Nodes &partners = partners_[jobs[random_() % jobs.size()]];
            if (partners.empty())
                return;
            const int job = partners[random_() % partners.size()];
            if (std::ranges::find(jobs, job) == jobs.end())
                jobs.push_back(job);
        }
        if (jobs.size() < size)
            return;
        double value = 0;
        for (std::size_t at = 0; at < size; ++at) {
            value += side_.gain(jobs[at], pattern.shares[at], pattern.denominator);
            side_.add(jobs[at], pattern.shares[at]);
        }
        for (std::size_t at = size - 1, idle = 0; idle < size; at = (at + size - 1) % size) {
            const double gain = replace(jobs, at, pattern);
            value += gain;
            idle = gain > 0 ? 1 : idle + 1;
        }
        for (std::size_t at = 0; at < size; ++at)
            side_.add(jobs[at], -pattern.shares[at]);
        note(jobs, pattern, value);
    }

    double replace(Nodes &jobs, std::size_t at, const Pattern &pattern) {
        const int share = pattern.shares[at];
        side_.add(jobs[at], -share);
        const double before = side_.gain(jobs[at], share, pattern.denominator);
        double best = before;
        int chosen = jobs[at];
        ++look_;
        for (int job : jobs)
            seen_at_[job] = look_;
        for (int job : jobs)
            for (int other : partners_[job]) {
                if (std::exchange(seen_at_[other], look_) == look_)
                    continue;
                if (const double gain = side_.gain(other, share, pattern.denominator);
                    gain > best + 1e-6) {
                    best = gain;
                    chosen = other;
                }
            }
        jobs[at] = chosen;
        side_.add(chosen, share);
        return best - before;
    }

    const RankOneSearch &search_;
    LeftSide side_;
    std::vector<Nodes> partners_;
    std::mt19937 random_;
    std::map<Identity, double> found_;
    Nodes seen_at_;
    int look_ = 0;
};

/// Gives a cut as little memory as lets each column keep its whole coefficient.
class MemoryBuilder {
  public:
    MemoryBuilder(RankOneRow &row, CutMemory memory)
        : row_(row), memory_(memory), links_(row.links.begin(), row.links.end()),
          jobs_(row.jobs.begin(), row.jobs.end()) {
        for (auto [job, other] : links_)
            jobs_.insert({job, other});
    }

    /// A gap is the part of the walk between two jobs of the cut. Tries all sets of gaps.
    void remember(const Nodes &walk) {
        Nodes visits;
        for (int at = 0; at < std::ssize(walk); ++at)
            if (row_.share_of(walk[at]))
                visits.push_back(at);
        if (visits.size() < 2)
            return;
        const int gap_count = std::min<int>(visits.size() - 1, most_gaps);
        Nodes news(gap_count);
        for (int gap = 0; gap < gap_count; ++gap)
            for (int at = visits[gap]; at < visits[gap + 1]; ++at)
                news[gap] += is_new(walk[at], walk[at + 1]);
        std::tuple<int, int, unsigned> best{0, 0, 0};
        for (unsigned gaps = 1; gaps < 1u << gap_count; ++gaps) {
            int paid = 0;
            int added = 0;
            int gathered = row_.share_of(walk[visits[0]]);
            for (int gap = 0; gap < gap_count; ++gap) {
                const int is_kept = gaps >> gap & 1;
                gathered = is_kept * gathered + row_.share_of(walk[visits[gap + 1]]);
                paid += gathered / row_.denominator;
                gathered %= row_.denominator;
                added += is_kept * news[gap];
            }
            best = std::min(best, {-paid, added, gaps});
        }
        for (int gap = 0; gap < gap_count; ++gap)
            for (int at = visits[gap]; at < visits[gap + 1] && std::get<2>(best) >> gap & 1; ++at) {
                links_.insert(std::minmax(walk[at], walk[at + 1]));
                jobs_.insert(walk[at]);
            }
    }

    void finish() {
        if (memory_ == CutMemory::legs)
            jobs_ = {row_.jobs.begin(), row_.jobs.end()};
        for (int job : jobs_)
            for (int other : jobs_)
                if (job < other)
                    links_.emplace(job, other);
        row_.links = {links_.begin(), links_.end()};
    }

  private:
    static constexpr int most_gaps = 8;

    bool is_new(int job, int next) const {
        return memory_ == CutMemory::legs ? !links_.contains(std::minmax(job, next))
                                          : !jobs_.contains(next);
    }

    RankOneRow &row_;
    CutMemory memory_;
    std::set<RankOneRow::Link> links_;
    std::set<int> jobs_;
};

RankOneRow row_of(const Identity &identity) {
    RankOneRow row;
    row.denominator = identity.second;
    for (auto [job, share] : identity.first) {
        row.jobs.push_back(job);
        row.shares.push_back(share);
    }
    return row;
}
} // namespace

std::vector<RankOneRow> rank_one_cuts(const Fleet &fleet, const WalkColumns &columns, Values values,
                                      std::span<const RankOneRow *const> known,
                                      const RankOneSearch &search, const Deadline &deadline) {
    const std::map<Identity, double> found = Finder(fleet, columns, values, search).find(deadline);
    // A cut on more jobs costs pricing more, so it must be violated more.
    std::vector<std::pair<double, const Identity *>> ranked;
    for (const auto &[identity, violation] : found)
        ranked.emplace_back(-violation / std::sqrt(identity.first.size()), &identity);
    std::ranges::stable_sort(ranked, {}, [](const auto &entry) { return entry.first; });

    std::map<Identity, const RankOneRow *> earlier;
    for (const RankOneRow *row : known)
        earlier[identity_of(row->jobs, row->shares, row->denominator)] = row;
    std::vector<Nodes> walks(columns.size());
    for (int at = 0; at < columns.size(); ++at)
        for (int station : columns[at].of_jobs())
            walks[at].push_back(fleet.job_at(station));

    std::vector<RankOneRow> cuts;
    Nodes cuts_at(fleet.job_count());
    for (const auto &[rank, identity] : ranked) {
        if (std::ssize(cuts) == search.most_cuts)
            break;
        RankOneRow row = row_of(*identity);
        const auto is_full = [&](int job) { return cuts_at[job] >= search.most_per_job; };
        if (std::ranges::any_of(row.jobs, is_full))
            continue;
        for (int job : row.jobs)
            ++cuts_at[job];
        row.never_forgets = search.memory == CutMemory::everything;
        if (!row.never_forgets) {
            if (const auto same = earlier.find(*identity); same != earlier.end())
                row.links = same->second->links;
            MemoryBuilder builder(row, search.memory);
            for (const Nodes &walk : walks)
                builder.remember(walk);
            builder.finish();
        }
        cuts.push_back(std::move(row));
    }
    return cuts;
}

} // namespace steinercut
