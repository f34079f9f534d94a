#include "steinercut/circuits/visit_parity.hpp"

#include "steinercut/separators/zero_half.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace steinercut {

namespace {

/// A sum this heavy gives a cut that is violated by too little to be worth a row.
constexpr double heaviest_sum = 0.9;
/// Slacks within one step of each other count as equal when rows are put in order.
constexpr double slack_step = 0.05;

/// A row that sums are made of. Its columns are the support's arcs, and then the visits.
struct Summand {
    enum class Kind { leaving, entering, bound, cut };

    Kind kind;
    /// Those that are visited. A degree equation or a bound has one.
    Nodes nodes;
    std::vector<int> odd_columns;
    bool odd_rhs = false;
    double slack = 0;
    const VisitCut *cut = nullptr;
};

class ParitySearch {
  public:
    ParitySearch(const VisitPoint &point, std::span<const VisitCut *const> known)
        : point_(point), sum_(point.node_count(), true), column_value_(point.value),
          summands_at_(point.node_count()) {
        column_value_.insert(column_value_.end(), point.visit.begin(), point.visit.end());
        for (int node = 0; node < point.node_count(); ++node)
            if (point.visit[node] > 0)
                add_rows_of(node);
        for (const VisitCut *cut : known)
            add_cut(*cut);
        std::ranges::stable_sort(summands_, {}, [](const Summand &summand) {
            return std::pair(std::floor(summand.slack / slack_step), summand.nodes.size());
        });
        for (int index = 0; index < std::ssize(summands_); ++index)
            summands_at_[summands_[index].nodes.front()].push_back(index);
    }

    void search_window(int centre, int size, const ParityEffort &effort, std::mt19937 &random) {
        std::vector<int> within = summands_around(centre, size, random);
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
            std::ranges::sort(odd.rows);
            if (seen_.insert(odd.rows).second)
                assemble(odd.rows);
        }
    }

    std::vector<VisitCut> found;

  private:
    int visit_column(int node) const { return point_.support.edge_count() + node; }

    void add_rows_of(int node) {
        const std::vector<int> own{visit_column(node)};
        Summand leaving{Summand::Kind::leaving, {node}, own};
        Summand entering{Summand::Kind::entering, {node}, own};
        for (auto [next, arc] : point_.support.arcs(node))
            (point_.support.edge(arc).tail == node ? leaving : entering).odd_columns.push_back(arc);
        summands_.push_back(std::move(leaving));
        summands_.push_back(std::move(entering));
        const double slack = std::max(1 - point_.visit[node], 0.0);
        summands_.push_back({Summand::Kind::bound, {node}, own, true, slack});
    }

    void add_cut(const VisitCut &cut) {
        const double slack = std::max(point_.slack(cut), 0.0);
        Summand summand{Summand::Kind::cut, {}, {}, cut.table.rhs % 2 != 0, slack, &cut};
        for (int node : cut.table.nodes)
            if (point_.visit[node] > 0)
                summand.nodes.push_back(node);
        point_.reader.for_arcs(cut.table, [&](int arc, int from, int to) {
            if (cut.table.at(from, to) % 2)
                summand.odd_columns.push_back(arc);
        });
        for (auto [node, coefficient] : cut.visits)
            if (int(coefficient) % 2)
                summand.odd_columns.push_back(visit_column(node));
        if (!summand.nodes.empty())
            summands_.push_back(std::move(summand));
    }

    /// The rows within a roughly breadth-first window around the centre, in order of preference.
    std::vector<int> summands_around(int centre, int size, std::mt19937 &random) const {
        Nodes window{centre};
        Flags inside = flags_of(point_.node_count(), window);
        for (std::size_t next = 0; next < window.size() && std::ssize(window) < size; ++next) {
            const std::size_t waiting = window.size() - next;
            std::swap(window[next], window[next + random() % (1 + waiting / 2)]);
            for (Arc arc : point_.support.arcs(window[next]))
                if (!std::exchange(inside[arc.node], 1))
                    window.push_back(arc.node);
        }
        std::vector<int> within;
        for (int node : window)
            for (int index : summands_at_[node])
                if (std::ranges::all_of(summands_[index].nodes, [&](int v) { return inside[v]; }))
                    within.push_back(index);
        std::ranges::sort(within);
        return within;
    }

    void assemble(const std::vector<int> &rows) {
        sum_.clear();
        Cut visits;
        for (int row : rows) {
            const Summand &summand = summands_[row];
            const int node = summand.nodes.front();
            if (summand.kind == Summand::Kind::cut) {
                sum_.add(summand.cut->table);
                const std::vector<Term> &more = summand.cut->visits;
                visits.terms.insert(visits.terms.end(), more.begin(), more.end());
            } else if (summand.kind == Summand::Kind::bound) {
                sum_.add_to_rhs(1);
                visits.terms.push_back({node, 1});
            } else {
                // The sum takes the equation's right side for 1, where it is y.
                sum_.add_degree(node, summand.kind == Summand::Kind::leaving);
                sum_.add_to_rhs(-1);
                visits.terms.push_back({node, -1});
            }
        }
        visits.normalise();
        for (Term &term : visits.terms)
            term.coefficient = std::floor(term.coefficient / 2);
        visits.normalise();
        if (auto table = sum_.divided(2))
            found.push_back({std::move(*table), std::move(visits.terms)});
    }

    const VisitPoint &point_;
    CutSum sum_;
    std::vector<double> column_value_;
    std::vector<Summand> summands_;
    /// Each summand is listed at its first node.
    std::vector<std::vector<int>> summands_at_;
    std::set<std::vector<int>> seen_;
};

} // namespace

std::vector<VisitCut> visit_parity_cuts(const VisitPoint &point,
                                        std::span<const VisitCut *const> known, ParityEffort effort,
                                        std::mt19937 &random, const Deadline &deadline) {
    ParitySearch search(point, known);
    // Nothing is odd around a node with one arc in and one out.
    Nodes centres;
    for (int node = 0; node < point.node_count(); ++node)
        if (point.support.degree(node) > 2)
            centres.push_back(node);
    std::uniform_real_distribution<double> log_size(std::log(effort.fewest_ends),
                                                    std::log(effort.most_ends));
    const double windows = effort.windows_per_end * static_cast<double>(centres.size());
    for (int done = 0; done < windows && !deadline.expired(); ++done) {
        const int centre = centres[random() % centres.size()];
        search.search_window(centre, static_cast<int>(std::exp(log_size(random))), effort, random);
    }
    return std::move(search.found);
}

} // namespace steinercut
