#include "steinercut/cycles/parity_cuts.hpp"

#include "steinercut/cycles/point_reader.hpp"

#include <algorithm>

namespace steinercut {

namespace {

/// A row that sums are made of: a degree equation, a bound y <= 1, or a known cut. Its columns are
/// the support's arcs, and then the visits.
///
/// An arc of value 1 is never left odd, because the subtour row of its two ends is tight and makes
/// it even. So such an arc is no column here, and counts towards the right side instead. The same
/// goes for a visit of value 1 and its bound.
struct Summand {
    enum class Kind { leaving, entering, bound, cut };

    Kind kind;
    const ClassCut *cut = nullptr;
};

class ParitySearch {
  public:
    ParitySearch(const CyclePoint &point, std::span<const ClassCut *const> known, int most_ends)
        : point_(point), sum_(point.support.node_count(), point.directed),
          column_value_(point.value) {
        column_value_.insert(column_value_.end(), point.visit.begin(), point.visit.end());
        for (int end : point.ends) {
            add_degree(end, true);
            if (point.directed)
                add_degree(end, false);
            add_bound(end);
        }
        PointReader reader(point);
        for (const ClassCut *cut : known)
            add_cut(*cut, most_ends, reader);
    }

    std::vector<ClassCut> cuts(const ParityEffort &effort, std::mt19937 &random,
                               const Deadline &deadline) {
        std::vector<ClassCut> found;
        for (const std::vector<int> &rows : odd_sums_in_windows(
                 rows_, column_value_, point_.ends, neighbours(), effort, random, deadline))
            if (auto cut = assembled(rows))
                found.push_back(std::move(*cut));
        return found;
    }

  private:
    void count_arc(LocalRow &row, int arc) const {
        if (point_.is_whole(arc))
            row.odd_rhs = !row.odd_rhs;
        else
            row.odd_columns.push_back(arc);
    }

    void count_visit(LocalRow &row, int node) const {
        if (point_.is_sure(node))
            row.odd_rhs = !row.odd_rhs;
        else if (point_.visit[node] > 0)
            row.odd_columns.push_back(point_.support.edge_count() + node);
    }

    void keep(LocalRow row, Summand what) {
        if (row.odd_columns.empty())
            return;
        rows_.push_back(std::move(row));
        summands_.push_back(what);
    }

    void add_bound(int node) {
        if (!point_.is_visited_once(node))
            return;
        LocalRow row{{node}};
        row.odd_rhs = true;
        row.slack = 1 - point_.visit[node];
        count_visit(row, node);
        keep(std::move(row), {Summand::Kind::bound});
    }

    void add_degree(int node, bool leaving) {
        LocalRow row{{node}};
        if (point_.directed)
            count_visit(row, node);
        for (auto [next, arc] : point_.support.arcs(node))
            if (!point_.directed || (point_.support.edge(arc).tail == node) == leaving)
                count_arc(row, arc);
        keep(std::move(row), {leaving ? Summand::Kind::leaving : Summand::Kind::entering});
    }

    void add_cut(const ClassCut &cut, int most_ends, PointReader &reader) {
        LocalRow row{{}, {}, cut.rhs % 2 != 0};
        for (int node : cut.nodes)
            if (point_.is_end[node])
                row.nodes.push_back(node);
        // No window holds a cut with too many ends, nor one that lies within a chain.
        if (row.nodes.empty() || std::ssize(row.nodes) > most_ends)
            return;
        const double slack = reader.slack(cut, [&](const PointReader::Step &step, int coefficient) {
            if (coefficient % 2)
                count_arc(row, step.arc);
        });
        for (auto [node, coefficient] : cut.visits)
            if (static_cast<int>(coefficient) % 2)
                count_visit(row, node);
        row.slack = std::max(slack, 0.0);
        keep(std::move(row), {Summand::Kind::cut, &cut});
    }

    /// A window of ends grows along chains and fractional arcs.
    std::vector<Nodes> neighbours() const {
        std::vector<Nodes> near(point_.node_count());
        for (int end : point_.ends) {
            near[end].push_back(point_.far_end(end));
            for (Arc arc : point_.support.arcs(end))
                if (point_.is_end[arc.node])
                    near[end].push_back(arc.node);
        }
        return near;
    }

    std::optional<ClassCut> assembled(const std::vector<int> &rows) {
        sum_.clear();
        for (int row : rows) {
            const Summand &summand = summands_[row];
            const int node = rows_[row].nodes.front();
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
        return sum_.divided(2);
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
    /// Each row, and what it stands for.
    std::vector<LocalRow> rows_;
    std::vector<Summand> summands_;
};

} // namespace

std::vector<ClassCut> parity_cuts(const CyclePoint &point, std::span<const ClassCut *const> known,
                                  ParityEffort effort, std::mt19937 &random,
                                  const Deadline &deadline) {
    return ParitySearch(point, known, effort.most_ends).cuts(effort, random, deadline);
}

} // namespace steinercut
