#include "steinercut/cycles/parity_cuts.hpp"

#include "steinercut/separators/zero_half.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_set>

namespace steinercut {

namespace {

/// A sum this heavy gives a cut that is violated by too little to be worth a row.
constexpr double heaviest_sum = 0.96;
/// Slacks within one step of each other count as equal when rows are put in order.
constexpr double slack_step = 0.05;

/// A row that sums are made of: a degree equation, a bound y <= 1, or a known cut. Its columns are
/// the support's arcs, and then the visits.
///
/// An arc of value 1 is never left odd, because the subtour row of its two ends is tight and makes
/// it even. So such an arc is no column here, and counts towards the right side instead. The same
/// goes for a visit of value 1 and its bound.
struct Summand {
    enum class Kind { leaving, entering, bound, cut };

    Kind kind;
    /// A degree equation or a bound has one.
    Nodes ends;
    const ClassCut *cut = nullptr;
    std::vector<int> odd_columns = {};
    bool odd_rhs = false;
    double slack = 0;
};

class ParitySearch {
  public:
    ParitySearch(const CyclePoint &point, std::span<const ClassCut *const> known, int most_ends)
        : point_(point), sum_(point.support.node_count(), point.directed),
          column_value_(point.value), summands_at_(point.support.node_count()),
          in_window_(summands_at_.size(), 0) {
        column_value_.insert(column_value_.end(), point.visit.begin(), point.visit.end());
        for (int end : point.ends) {
            add_degree(end, true);
            if (point.directed)
                add_degree(end, false);
            add_bound(end);
        }
        CutReader reader(point.support);
        for (const ClassCut *cut : known)
            add_cut(*cut, most_ends, reader);
        std::ranges::stable_sort(summands_, {}, [](const Summand &summand) {
            return std::pair(std::floor(summand.slack / slack_step), summand.ends.size());
        });
        for (int index = 0; index < std::ssize(summands_); ++index)
            summands_at_[summands_[index].ends.front()].push_back(index);
    }

    void search_window(int centre, int size, const ParityEffort &effort, std::mt19937 &random) {
        std::vector<int> within = summands_within(window(centre, size, random));
        within.resize(std::min<std::size_t>(within.size(), effort.most_rows));
        std::vector<ParityRow> rows;
        for (int index : within) {
            const Summand &summand = summands_[index];
            rows.push_back({summand.odd_columns, summand.odd_rhs, summand.slack});
        }
        for (OddSum &odd :
             light_odd_sums(rows, column_value_, heaviest_sum, effort.cuts_per_window, random)) {
            for (int &row : odd.rows)
                row = within[row];
            if (is_new(odd.rows))
                assemble(odd.rows);
        }
    }

    std::vector<ClassCut> found;

  private:
    void count_arc(Summand &summand, int arc) const {
        if (point_.is_whole(arc))
            summand.odd_rhs = !summand.odd_rhs;
        else
            summand.odd_columns.push_back(arc);
    }

    void count_visit(Summand &summand, int node) const {
        if (point_.is_sure(node))
            summand.odd_rhs = !summand.odd_rhs;
        else if (point_.visit[node] > 0)
            summand.odd_columns.push_back(point_.support.edge_count() + node);
    }

    void keep(Summand summand) {
        if (!summand.odd_columns.empty())
            summands_.push_back(std::move(summand));
    }

    void add_bound(int node) {
        if (!point_.is_visited_once(node))
            return;
        Summand summand{Summand::Kind::bound, {node}};
        summand.odd_rhs = true;
        summand.slack = 1 - point_.visit[node];
        count_visit(summand, node);
        keep(std::move(summand));
    }

    void add_degree(int node, bool leaving) {
        Summand summand{leaving ? Summand::Kind::leaving : Summand::Kind::entering, {node}};
        if (point_.directed)
            count_visit(summand, node);
        for (auto [next, arc] : point_.support.arcs(node))
            if (!point_.directed || (point_.support.edge(arc).tail == node) == leaving)
                count_arc(summand, arc);
        keep(std::move(summand));
    }

    void add_cut(const ClassCut &cut, int most_ends, CutReader &reader) {
        Summand summand{Summand::Kind::cut, {}, &cut, {}, cut.rhs % 2 != 0, double(cut.rhs)};
        for (int node : cut.nodes)
            if (point_.is_end[node])
                summand.ends.push_back(node);
        // No window holds a cut with too many ends, nor one that lies within a chain.
        if (summand.ends.empty() || std::ssize(summand.ends) > most_ends)
            return;
        reader.for_arcs(cut, [&](int arc, int from, int to) {
            summand.slack -= cut.at(from, to) * point_.value[arc];
            if (cut.at(from, to) % 2)
                count_arc(summand, arc);
        });
        for (auto [node, coefficient] : cut.visits) {
            summand.slack -= coefficient * point_.visit[node];
            if (static_cast<int>(coefficient) % 2)
                count_visit(summand, node);
        }
        summand.slack = std::max(summand.slack, 0.0);
        keep(std::move(summand));
    }

    /// Ends around the centre, in a roughly breadth-first order along fractional arcs and chains.
    Nodes window(int centre, int size, std::mt19937 &random) {
        Nodes ends;
        const auto reach = [&](int node) {
            if (point_.is_end[node] && !in_window_[node]) {
                in_window_[node] = 1;
                ends.push_back(node);
            }
        };
        reach(centre);
        for (std::size_t next = 0; next < ends.size() && std::ssize(ends) < size; ++next) {
            const std::size_t waiting = ends.size() - next;
            std::swap(ends[next], ends[next + random() % (1 + waiting / 2)]);
            const int end = ends[next];
            reach(point_.far_end(end));
            for (Arc arc : point_.support.arcs(end))
                reach(arc.node);
        }
        return ends;
    }

    /// In order of preference. The window's marks are cleared.
    std::vector<int> summands_within(const Nodes &ends) {
        const auto is_inside = [&](int node) { return in_window_[node] != 0; };
        std::vector<int> within;
        for (int end : ends)
            for (int index : summands_at_[end])
                if (std::ranges::all_of(summands_[index].ends, is_inside))
                    within.push_back(index);
        for (int end : ends)
            in_window_[end] = 0;
        std::ranges::sort(within);
        return within;
    }

    bool is_new(const std::vector<int> &rows) {
        std::uint64_t hash = 0;
        for (std::uint64_t row : rows)
            hash += std::rotl((row + 1) * 0x9e3779b97f4a7c15, 31) * 0xbf58476d1ce4e5b9;
        return seen_.insert(hash).second;
    }

    void assemble(const std::vector<int> &rows) {
        sum_.clear();
        for (int row : rows) {
            const Summand &summand = summands_[row];
            const int node = summand.ends.front();
            if (summand.kind == Summand::Kind::cut)
                sum_.add(*summand.cut);
            else if (summand.kind == Summand::Kind::bound)
                sum_bound(node);
            else
                point_.add_degree(sum_, node, summand.kind == Summand::Kind::leaving);
        }
        std::vector<int> chains;
        for (int node : sum_.nodes())
            if (point_.chain_of[node] >= 0)
                chains.push_back(point_.chain_of[node]);
        std::ranges::sort(chains);
        chains.erase(std::unique(chains.begin(), chains.end()), chains.end());
        for (int chain : chains) {
            spread_degrees(point_.chains[chain]);
            make_even(point_.chains[chain]);
        }
        for (int node : sum_.odd_visits())
            if (point_.is_sure(node))
                sum_bound(node);
        if (auto cut = sum_.divided(2))
            found.push_back(std::move(*cut));
    }

    void sum_bound(int node) {
        sum_.add_visit(node, 1);
        sum_.add_to_rhs(1);
    }

    /// Treats a chain as one node, or the LP would dodge the cut through its inner nodes.
    void spread_degrees(const Nodes &chain) {
        const bool left = sum_.has_degree(chain.back(), true);
        const bool entered = sum_.has_degree(chain.front(), false);
        for (int node : chain) {
            if (left && (point_.directed || entered))
                point_.add_degree(sum_, node, true);
            if (entered && point_.directed)
                point_.add_degree(sum_, node, false);
        }
    }

    /// Adds the subtour row of each stretch of the chain whose arcs are odd.
    void make_even(const Nodes &chain) {
        Nodes stretch;
        for (std::size_t at = 0; at < chain.size(); ++at) {
            stretch.push_back(chain[at]);
            if (at + 1 < chain.size() && sum_.coefficient(chain[at], chain[at + 1]) % 2)
                continue;
            if (stretch.size() > 1 && std::ssize(stretch) < point_.support.node_count())
                point_.add_stretch(sum_, stretch);
            stretch.clear();
        }
    }

    const CyclePoint &point_;
    CutSum sum_;
    std::vector<double> column_value_;
    std::vector<Summand> summands_;
    /// Each summand is listed at its first end.
    std::vector<std::vector<int>> summands_at_;
    Flags in_window_;
    std::unordered_set<std::uint64_t> seen_;
};

} // namespace

std::vector<ClassCut> parity_cuts(const CyclePoint &point, std::span<const ClassCut *const> known,
                                  ParityEffort effort, std::mt19937 &random,
                                  const Deadline &deadline) {
    ParitySearch search(point, known, effort.most_ends);
    const double end_count = static_cast<double>(point.ends.size());
    const double largest = std::clamp<double>(2 * end_count, effort.fewest_ends, effort.most_ends);
    std::uniform_real_distribution<double> log_size(std::log(effort.fewest_ends),
                                                    std::log(largest));
    for (int done = 0; done < effort.windows_per_end * end_count && !deadline.expired(); ++done) {
        const int centre = point.ends[random() % point.ends.size()];
        search.search_window(centre, static_cast<int>(std::exp(log_size(random))), effort, random);
    }
    return std::move(search.found);
}

} // namespace steinercut
