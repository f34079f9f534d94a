#include "steinercut/flow/max_flow.hpp"

#include "steinercut/graph/checked.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <numeric>

namespace steinercut {

MaxFlow::MaxFlow(const Graph &graph, Values capacity, bool directed)
    : first_(graph.node_count() + 1, 0), role_(graph.node_count(), Role::inner),
      level_(graph.node_count(), -1), current_(graph.node_count()) {
    require_per_edge(graph, capacity);
    std::vector<int> usable;
    for (int edge = 0; edge < graph.edge_count(); ++edge) {
        auto [tail, head] = graph.edge(edge);
        if (capacity[edge] > 0 && tail != head) {
            usable.push_back(edge);
            ++first_[tail + 1];
            ++first_[head + 1];
        }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    arcs_.resize(first_.back());
    std::vector<int> next = first_;
    for (int edge : usable) {
        auto [tail, head] = graph.edge(edge);
        const int forward = next[tail]++;
        const int backward = next[head]++;
        arcs_[forward] = {head, backward, capacity[edge]};
        arcs_[backward] = {tail, forward, directed ? 0.0 : capacity[edge]};
    }
    for (const Residual &arc : arcs_)
        initial_.push_back(arc.capacity);
}

double MaxFlow::solve(std::span<const int> sources, double threshold) {
    for (int arc : changed_) {
        arcs_[arc].capacity = initial_[arc];
        arcs_[arcs_[arc].reverse].capacity = initial_[arcs_[arc].reverse];
    }
    changed_.clear();
    return resume(sources, threshold);
}

double MaxFlow::resume(std::span<const int> sources, double threshold) {
    double total = 0;
    while (total < threshold && build_levels(sources))
        for (int sink : reached_sinks_)
            while (total < threshold) {
                const double sent = augment_to(sink);
                if (sent <= 0)
                    break;
                total += sent;
            }
    return total;
}

bool MaxFlow::build_levels(std::span<const int> sources) {
    for (const Nodes *nodes : {&reached_, &reached_sinks_})
        for (int node : *nodes)
            level_[node] = -1;
    reached_.clear();
    reached_sinks_.clear();
    const auto reach = [&](int node, int level) {
        level_[node] = level;
        current_[node] = first_[node];
        Nodes &list = role_[node] == Role::sink ? reached_sinks_ : reached_;
        list.push_back(node);
    };
    for (int source : sources)
        if (level_[source] < 0)
            reach(source, 0);
    for (std::size_t next = 0; next < reached_.size(); ++next) {
        const int node = reached_[next];
        if (!reached_sinks_.empty() && level_[node] >= level_[reached_sinks_.front()])
            break;
        for (int arc = first_[node]; arc < first_[node + 1]; ++arc) {
            const int head = arcs_[arc].head;
            if (arcs_[arc].capacity > 0 && level_[head] < 0 && role_[head] != Role::removed)
                reach(head, level_[node] + 1);
        }
    }
    return !reached_sinks_.empty();
}

// Walks back from the sink: every node one level down leads to a source until an arc fills up.
double MaxFlow::augment_to(int sink) {
    path_.clear();
    for (int node = sink; level_[node] > 0;) {
        int &arc = current_[node];
        while (arc < first_[node + 1] && (level_[arcs_[arc].head] != level_[node] - 1 ||
                                          arcs_[arcs_[arc].reverse].capacity <= 0))
            ++arc;
        if (arc < first_[node + 1]) {
            path_.push_back(arcs_[arc].reverse);
            node = arcs_[arc].head;
        } else if (path_.empty()) {
            return 0;
        } else {
            node = arcs_[path_.back()].head;
            path_.pop_back();
            ++current_[node];
        }
    }
    double sent = infinity;
    for (int arc : path_)
        sent = std::min(sent, arcs_[arc].capacity);
    for (int arc : path_) {
        Residual &forward = arcs_[arc];
        if (forward.capacity == initial_[arc])
            changed_.push_back(arc);
        // Rounding leaves crumbs on arcs that are really full; they would cost whole extra phases.
        const double left = forward.capacity - sent;
        forward.capacity = left > tolerances::rounding * sent ? left : 0;
        arcs_[forward.reverse].capacity += sent;
    }
    return sent;
}

Nodes MaxFlow::sink_side() const {
    Flags seen(node_count(), 0);
    Nodes side;
    for (int node = 0; node < node_count(); ++node)
        if (role_[node] == Role::sink) {
            seen[node] = 1;
            side.push_back(node);
        }
    for (std::size_t next = 0; next < side.size(); ++next)
        for (int arc = first_[side[next]]; arc < first_[side[next] + 1]; ++arc) {
            const int tail = arcs_[arc].head;
            if (!seen[tail] && role_[tail] == Role::inner &&
                arcs_[arcs_[arc].reverse].capacity > 0) {
                seen[tail] = 1;
                side.push_back(tail);
            }
        }
    return side;
}

} // namespace steinercut
