#pragma once

#include "steinercut/cycles/cycle_point.hpp"

namespace steinercut {

/// Reads cuts at one point, which each round does for the whole pool.
///
/// Only arcs between listed nodes have a coefficient, so it is enough to look at those that leave.
class PointReader {
  public:
    struct Step {
        int head, arc;
        double value;
    };

    explicit PointReader(const CyclePoint &point)
        : point_(point), class_of_(point.node_count(), 0) {
        for (int node = 0; node < point.node_count(); ++node) {
            first_step_.push_back(static_cast<int>(steps_.size()));
            for (auto [next, arc] : point.support.arcs(node))
                if (point.support.edge(arc).tail == node)
                    steps_.push_back({next, arc, point.value[arc]});
        }
        first_step_.push_back(static_cast<int>(steps_.size()));
    }

    /// Also calls `visit(step, coefficient)` for each arc that leaves a listed node.
    template <class Visit> double slack(const ClassCut &cut, Visit visit) {
        double left = 0;
        for (auto [node, coefficient] : cut.visits)
            left += coefficient * point_.visit[node];
        for (std::size_t index = 0; index < cut.nodes.size(); ++index)
            class_of_[cut.nodes[index]] = cut.classes[index];
        for (int node : cut.nodes) {
            const std::int16_t *row = &cut.table[class_of_[node] * cut.class_count];
            for (int at = first_step_[node]; at < first_step_[node + 1]; ++at) {
                const int coefficient = row[class_of_[steps_[at].head]];
                left += coefficient * steps_[at].value;
                visit(steps_[at], coefficient);
            }
        }
        for (int node : cut.nodes)
            class_of_[node] = 0;
        return cut.rhs - left;
    }

    double slack(const ClassCut &cut) {
        return slack(cut, [](const Step &, int) {});
    }

  private:
    const CyclePoint &point_;
    std::vector<Step> steps_;
    std::vector<int> first_step_, class_of_;
};

} // namespace steinercut
