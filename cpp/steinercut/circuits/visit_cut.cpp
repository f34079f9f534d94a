#include "steinercut/circuits/visit_cut.hpp"

#include "steinercut/cycles/sparse_form.hpp"

#include <algorithm>

namespace steinercut {

namespace {

std::vector<Term> normalised(std::vector<Term> terms) {
    Cut row{std::move(terms), 0, 0, {}};
    row.normalise();
    return std::move(row.terms);
}

} // namespace

std::uint64_t VisitCut::hash() const {
    // The prime of the 64-bit FNV hash.
    constexpr std::uint64_t prime = 0x100000001b3;
    std::uint64_t hash = table.hash();
    for (auto [node, coefficient] : visits) {
        hash = (hash ^ std::uint32_t(node)) * prime;
        hash = (hash ^ std::uint32_t(int(coefficient))) * prime;
    }
    return hash;
}

VisitCut subtour_with_witness(Nodes set, int witness) {
    std::ranges::sort(set);
    std::vector<Term> visits{{witness, 1}};
    for (int node : set)
        visits.push_back({node, -1});
    const std::vector<ClassCut::Class> classes(set.size(), 1);
    return {{std::move(set), classes, 2, {0, 0, 0, 1}, 0, {0, 0}, {0, 0}},
            normalised(std::move(visits))};
}

VisitPoint::VisitPoint(const Graph &graph, Values values)
    : support(graph.node_count(), {}), visit(graph.node_count(), 0), reader(support) {
    std::vector<Edge> used;
    for (int column = 0; column < graph.edge_count(); ++column) {
        const Edge arc = graph.edge(column);
        if (values[column] <= tolerances::lp_zero)
            continue;
        if (arc.tail == arc.head) {
            visit[arc.tail] = values[column];
        } else {
            used.push_back(arc);
            value.push_back(values[column]);
        }
    }
    support = Graph(graph.node_count(), std::move(used));
}

double VisitPoint::slack(const VisitCut &cut) const {
    double slack = reader.slack(cut.table, value);
    for (auto [node, coefficient] : cut.visits)
        slack -= coefficient * visit[node];
    return slack;
}

int VisitPoint::likeliest(const Nodes &set) const {
    return *std::ranges::max_element(set, {}, [&](int node) { return visit[node]; });
}

std::pair<CircuitCut, int> sparse_row(const VisitCut &cut, CutReader &reader) {
    auto table = std::make_shared<ClassCut>(cut.table);
    const int entries = choose_sparse_form(*table, reader, true);
    std::vector<Term> terms;
    for (auto [node, coefficient] : cut.visits)
        terms.push_back({node, -coefficient});
    // A shift takes away a multiple of a degree equation, which here has y_v in place of 1.
    for (std::size_t index = 0; index < table->nodes.size(); ++index) {
        const int group = table->classes[index];
        terms.push_back({table->nodes[index], -(table->out_shift[group] + table->in_shift[group])});
    }
    terms = normalised(std::move(terms));
    const int in_all = entries + static_cast<int>(terms.size());
    return {{table, std::move(terms), -double(table->rhs)}, in_all};
}

} // namespace steinercut
