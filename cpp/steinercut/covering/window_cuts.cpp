#include "steinercut/covering/window_cuts.hpp"

#include "steinercut/separators/zero_half.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace steinercut {

namespace {

/// A row with more slack than this seldom helps a sum.
constexpr double most_slack = 0.45;

bool is_odd(double whole) { return std::fmod(whole, 2) != 0; }

/// The rows at a point, in terms of the crossings beyond those that must be made.
class Windows {
  public:
    Windows(const Covering &task, Values point, std::span<const Cut *const> known)
        : task_(task), point_(point), rows_at_(task.graph.node_count()),
          inside_(task.graph.node_count(), 0) {
        for (int arc = 0; arc < task.graph.edge_count(); ++arc)
            extra_.push_back(point[arc] - task.least[arc]);
        own_rows_.reserve(task.graph.node_count() + task.groups.size());
        for (int node = 0; node < task.graph.node_count(); ++node) {
            Cut &balance = own_rows_.emplace_back();
            for (Arc step : task.graph.arcs(node))
                balance.terms.push_back({step.edge, leaves(step.edge, node) ? 1.0 : -1.0});
            add_row(balance);
        }
        for (const std::vector<int> &group : task.groups) {
            if (group.size() == 1)
                continue;
            Cut &covered = own_rows_.emplace_back();
            covered.rhs = 1;
            covered.add(group, 1);
            add_inequality(covered);
        }
        for (const Cut *row : known)
            add_inequality(*row);
        seen_.assign(rows_.size(), 0);
    }

    Nodes fractional_nodes() const {
        Nodes nodes;
        const auto is_fractional = [&](Arc step) {
            return std::abs(point_[step.edge] - std::rint(point_[step.edge])) >
                   tolerances::useful_violation;
        };
        for (int node = 0; node < task_.graph.node_count(); ++node)
            if (std::ranges::any_of(task_.graph.arcs(node), is_fractional))
                nodes.push_back(node);
        return nodes;
    }

    void search(int centre, int size, const WindowEffort &effort, std::mt19937 &random,
                Cuts &cuts) {
        const std::vector<int> rows = rows_around(centre, size, effort.most_rows);
        std::vector<ParityRow> parities;
        for (int row : rows)
            parities.push_back({rows_[row].odd_arcs, rows_[row].odd_rhs, rows_[row].slack});
        const double heaviest = 1 - 2 * tolerances::useful_violation;
        for (OddSum &sum :
             light_odd_sums(parities, extra_, heaviest, effort.cuts_per_window, random)) {
            for (int &row : sum.rows)
                row = rows[row];
            Cut cut = halved(sum.rows);
            cut.violation = -cut.slack(point_);
            if (cut.violation > tolerances::useful_violation)
                cuts.push_back(std::move(cut));
        }
    }

  private:
    struct Row {
        const Cut *whole;
        /// Only those with extra crossings: the others cost a sum nothing.
        std::vector<int> odd_arcs;
        bool odd_rhs;
        double slack;
    };

    bool leaves(int arc, int node) const { return task_.graph.edge(arc).tail == node; }
    bool has_extra(int arc) const { return extra_[arc] > tolerances::lp_noise; }

    double rhs_beyond_least(const Cut &cut) const {
        double rhs = cut.rhs;
        for (auto [arc, coefficient] : cut.terms)
            rhs -= coefficient * task_.least[arc];
        return rhs;
    }

    void add_row(const Cut &cut) {
        Row row{&cut, {}, is_odd(rhs_beyond_least(cut)), std::max(cut.slack(point_), 0.0)};
        for (auto [arc, coefficient] : cut.terms)
            if (has_extra(arc) && is_odd(coefficient))
                row.odd_arcs.push_back(arc);
        rows_.push_back(std::move(row));
    }

    void add_inequality(const Cut &cut) {
        if (std::abs(cut.slack(point_)) > most_slack)
            return;
        add_row(cut);
        for (int arc : rows_.back().odd_arcs)
            rows_at_[task_.graph.edge(arc).tail].push_back(static_cast<int>(rows_.size()) - 1);
    }

    /// The balance of the nodes nearest to the centre, and the inequalities that meet them.
    std::vector<int> rows_around(int centre, int size, int most_rows) {
        Nodes window{centre};
        inside_[centre] = 1;
        for (std::size_t next = 0; next < window.size() && std::ssize(window) < size; ++next)
            for (auto [node, arc] : task_.graph.arcs(window[next]))
                if (has_extra(arc) && !std::exchange(inside_[node], 1))
                    window.push_back(node);
        std::vector<int> rows = window;
        for (int node : window) {
            inside_[node] = 0;
            for (int row : rows_at_[node])
                if (std::ssize(rows) < most_rows && !std::exchange(seen_[row], 1))
                    rows.push_back(row);
        }
        for (int row : rows)
            seen_[row] = 0;
        return rows;
    }

    Cut halved(const std::vector<int> &rows) const {
        Cut cut;
        for (int row : rows) {
            const Cut &part = *rows_[row].whole;
            cut.terms.insert(cut.terms.end(), part.terms.begin(), part.terms.end());
            cut.rhs += rhs_beyond_least(part);
        }
        cut.normalise();
        cut.rhs = std::ceil(cut.rhs / 2);
        for (Term &term : cut.terms) {
            term.coefficient = std::ceil(term.coefficient / 2);
            cut.rhs += term.coefficient * task_.least[term.column];
        }
        cut.normalise();
        return cut;
    }

    const Covering &task_;
    Values point_;
    std::vector<double> extra_;
    Cuts own_rows_;
    /// Each node's balance has the node's number.
    std::vector<Row> rows_;
    std::vector<std::vector<int>> rows_at_;
    Flags inside_, seen_;
};

} // namespace

Cuts window_cuts(const Covering &task, Values point, std::span<const Cut *const> known,
                 const WindowEffort &effort, std::mt19937 &random, const Deadline &deadline) {
    Windows windows(task, point, known);
    Nodes centres = windows.fractional_nodes();
    std::ranges::shuffle(centres, random);
    const double wanted = std::ceil(effort.windows_per_node * centres.size());
    centres.resize(std::min<std::size_t>(centres.size(), wanted));
    std::uniform_real_distribution<double> log_size(std::log(effort.fewest_nodes),
                                                    std::log(effort.most_nodes));
    Cuts cuts;
    for (int centre : centres)
        if (!deadline.expired())
            windows.search(centre, std::exp(log_size(random)), effort, random, cuts);
    return cuts;
}

} // namespace steinercut
