#include "steinercut/graph/graph.hpp"

#include "steinercut/graph/checked.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace steinercut {

Graph::Graph(int node_count, std::vector<Edge> edges) : edges_(std::move(edges)) {
    if (node_count < 0)
        throw std::invalid_argument("the number of nodes is negative");
    first_.assign(static_cast<std::size_t>(node_count) + 1, 0);
    for (auto [tail, head] : edges_) {
        if (tail < 0 || head < 0 || tail >= node_count || head >= node_count)
            throw std::invalid_argument("an edge ends at a node that is out of range");
        if (tail != head) {
            ++first_[tail + 1];
            ++first_[head + 1];
        }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    arcs_.resize(first_.back());
    std::vector<int> next = first_;
    for (int index = 0; index < edge_count(); ++index) {
        auto [tail, head] = edges_[index];
        if (tail == head)
            continue;
        arcs_[next[tail]++] = {head, index};
        arcs_[next[head]++] = {tail, index};
    }
}

WeightedGraph contract(const Graph &graph, Values weight, const Nodes &label, int label_count) {
    require_per_edge(graph, weight);
    require_per_node(graph, label);
    std::vector<std::tuple<int, int, double>> crossing;
    for (int index = 0; index < graph.edge_count(); ++index) {
        const int u = label[graph.edge(index).tail];
        const int v = label[graph.edge(index).head];
        if (u != v && weight[index] > 0)
            crossing.emplace_back(std::min(u, v), std::max(u, v), weight[index]);
    }
    std::sort(crossing.begin(), crossing.end());
    std::vector<Edge> edges;
    std::vector<double> total;
    for (auto [u, v, value] : crossing) {
        if (edges.empty() || edges.back().tail != u || edges.back().head != v) {
            edges.push_back({u, v});
            total.push_back(0);
        }
        total.back() += value;
    }
    return {Graph(label_count, std::move(edges)), std::move(total)};
}

Flags flags_of(int size, std::span<const int> members) {
    Flags flags(size, 0);
    for (int member : members) {
        if (member < 0 || member >= size)
            throw std::invalid_argument("a node is out of range");
        flags[member] = 1;
    }
    return flags;
}

Nodes members_of(const Flags &flags) {
    Nodes members;
    for (int index = 0; index < std::ssize(flags); ++index)
        if (flags[index])
            members.push_back(index);
    return members;
}

Nodes complement_of(int size, std::span<const int> set) {
    Flags outside(size, 1);
    for (int node : set)
        outside[node] = 0;
    return members_of(outside);
}

} // namespace steinercut
