#include "steinercut/cycles/street_cuts.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>
#include <utility>

namespace steinercut {

namespace {

/// Larger sets are found in a view from farther away.
constexpr int most_set_nodes = 30;

/// Grows a set by the node that adds least to its border, and keeps each stage that is near tight.
class RowGrower {
  public:
    RowGrower(const StreetPoint &point, double most_slack)
        : point_(point), most_slack_(most_slack), leaving_(point.node_count(), 0), tie_(leaving_),
          inside_(point.node_count(), 0), key_(point.node_count()) {
        std::ranges::generate(key_, std::mt19937_64());
        for (int arc = 0; arc < point.graph.edge_count(); ++arc)
            leaving_[point.graph.edge(arc).tail] += point.flow[arc];
    }

    /// Begins with the nodes of `seed`.
    void grow_from(const Nodes &seed, std::vector<LocalRow> &rows) {
        const int largest = std::min(most_set_nodes, (point_.node_count() + 1) / 2);
        double border = 0;
        int stops = 0;
        std::uint64_t hash = 0;
        for (int size = 0; size < largest; ++size) {
            const int node = size < std::ssize(seed) ? take(seed[size]) : take_best();
            if (node < 0)
                break;
            border += loss(node);
            stops += static_cast<int>(point_.stops[node].size());
            hash ^= key_[node];
            add(node);
            const bool parts_stops = 0 < stops && stops < point_.stop_count;
            if (parts_stops && border <= 1 + most_slack_ && seen_.insert(hash).second)
                rows.push_back({members_, leaving_arcs(), true, std::max(border - 1, 0.0)});
        }
        for (const Nodes *nodes : {&members_, &frontier_})
            for (int node : *nodes) {
                tie_[node] = 0;
                inside_[node] = 0;
            }
        members_.clear();
        frontier_.clear();
    }

  private:
    double loss(int node) const { return leaving_[node] - tie_[node]; }

    int take(int node) {
        std::erase(frontier_, node);
        return node;
    }

    int take_best() {
        const auto best = std::ranges::min_element(frontier_, {}, [&](int v) { return loss(v); });
        return best == frontier_.end() ? -1 : take(*best);
    }

    void add(int node) {
        members_.push_back(node);
        inside_[node] = 1;
        for (auto [next, arc] : point_.graph.arcs(node)) {
            if (inside_[next])
                continue;
            if (tie_[next] == 0)
                frontier_.push_back(next);
            tie_[next] += point_.flow[arc];
        }
    }

    std::vector<int> leaving_arcs() const {
        std::vector<int> arcs;
        for (int node : members_)
            for (auto [next, arc] : point_.graph.arcs(node))
                if (!inside_[next] && point_.graph.edge(arc).tail == node)
                    arcs.push_back(arc);
        return arcs;
    }

    const StreetPoint &point_;
    double most_slack_;
    /// For each node, the flow out of it, and that between it and the set.
    std::vector<double> leaving_, tie_;
    Flags inside_;
    std::vector<std::uint64_t> key_;
    std::unordered_set<std::uint64_t> seen_;
    Nodes members_, frontier_;
};

/// The first rows are the nodes' balances, and the others are those of near tight sets.
std::vector<LocalRow> rows_of(const StreetPoint &point, double most_slack) {
    std::vector<LocalRow> rows;
    for (int node = 0; node < point.node_count(); ++node) {
        LocalRow &balance = rows.emplace_back(LocalRow{{node}});
        for (Arc arc : point.graph.arcs(node))
            balance.odd_columns.push_back(arc.edge);
    }
    RowGrower grower(point, most_slack);
    for (int node = 0; node < point.node_count(); ++node)
        grower.grow_from({node}, rows);
    for (auto [tail, head] : point.graph.edges())
        grower.grow_from({tail, head}, rows);
    return rows;
}

/// Modulo 2, the arcs that leave a set are those within it and all that leave its stops. A balance
/// is both degrees of the node's stops.
std::optional<ClassCut> assembled(const StreetPoint &point, const std::vector<LocalRow> &rows,
                                  const std::vector<int> &taken, CutSum &sum) {
    Flags is_left(point.node_count(), 0);
    Flags is_entered(point.node_count(), 0);
    sum.clear();
    for (int row : taken) {
        for (int node : rows[row].nodes)
            is_left[node] ^= 1;
        if (row < point.node_count())
            is_entered[row] = 1;
        else
            sum.add_subtour(point.stops_at(rows[row].nodes));
    }
    for (int stop : point.stops_at(members_of(is_left)))
        sum.add_to_rhs(sum.add_arcs_at(stop, true));
    for (int stop : point.stops_at(members_of(is_entered)))
        sum.add_to_rhs(sum.add_arcs_at(stop, false));
    return sum.divided(2);
}

} // namespace

std::vector<ClassCut> street_cuts(const StreetPoint &point, double most_slack,
                                  const ParityEffort &effort, std::mt19937 &random,
                                  const Deadline &deadline) {
    const std::vector<LocalRow> rows = rows_of(point, most_slack);
    Nodes centres(point.node_count());
    std::iota(centres.begin(), centres.end(), 0);
    std::vector<Nodes> neighbours(point.node_count());
    for (int node : centres)
        for (Arc arc : point.graph.arcs(node))
            neighbours[node].push_back(arc.node);
    CutSum sum(point.stop_count, true);
    std::vector<ClassCut> cuts;
    for (const std::vector<int> &taken :
         odd_sums_in_windows(rows, point.flow, centres, neighbours, effort, random, deadline))
        if (auto cut = assembled(point, rows, taken, sum))
            cuts.push_back(std::move(*cut));
    return cuts;
}

} // namespace steinercut
