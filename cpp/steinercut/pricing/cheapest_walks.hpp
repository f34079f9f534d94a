#pragma once

#include "steinercut/pricing/budget.hpp"
#include "steinercut/pricing/labels.hpp"

#include <set>

namespace steinercut {

/// Joins labels from both ends into the walks of least reduced cost.
///
/// A walk is joined on the arc that takes it beyond the reach of the forward labels, or to the
/// sink.
template <class Shape> class CheapestWalks {
  public:
    using Label = WalkLabel<Shape>;

    /// Looks for up to `most` walks of negative reduced cost. Each forward label gives at most one,
    /// and each vertex only a few, since the very cheapest are all alike.
    CheapestWalks(const Labels<Shape> &forward, const Opposite<Shape> &backward, std::size_t most,
                  Budget &budget)
        : forward_(forward), backward_(backward), course_(forward.course),
          most_per_vertex_(1 + 2 * most / course_.graph.size()) {
        for (int vertex = 0; vertex < course_.graph.size(); ++vertex) {
            limit_ = 0;
            for (const auto &batch : forward.batches(vertex))
                join(vertex, batch, budget);
            found_.insert(found_.end(), of_vertex_.begin(), of_vertex_.end());
            of_vertex_.clear();
        }
        std::ranges::sort(found_);
        found_.resize(std::min(found_.size(), backward.is_mirrored ? 3 * most / 2 : most));
    }

    /// No walk costs less.
    double least_cost() const { return found_.empty() ? 0 : found_.front().cost; }

    void add_to(WalkColumns &columns) const {
        const RouteGraph &graph = course_.graph;
        std::set<Nodes> seen;
        for (const Joint &joint : found_) {
            double cost = graph.fleet().kinds[graph.kind()].fee;
            Nodes stations{graph.vertex(RouteGraph::source).station};
            Nodes reversed = stations;
            for (int position : arcs_of(joint)) {
                const RouteGraph::Arc &arc = graph.arcs()[position];
                cost += arc.cost;
                stations.push_back(graph.vertex(arc.head).station);
                reversed.push_back(graph.vertex(graph.vertex(arc.head).mirror).station);
            }
            std::ranges::reverse(reversed);
            if (!seen.insert(stations).second)
                continue;
            if (backward_.is_mirrored)
                seen.insert(reversed);
            columns.add({graph.kind(), cost, stations});
        }
    }

  private:
    using Step = typename Course<Shape>::Step;

    struct Joint {
        double cost;
        int forward, arc, backward;

        auto operator<=>(const Joint &) const = default;
    };

    void join(int vertex, const typename Labels<Shape>::Batch &batch, Budget &budget) {
        steps_.clear();
        double most_use = 0;
        for (int at = batch.first; at < batch.end; ++at)
            most_use = std::max(most_use, forward_[at].use[0]);
        for (const Step &step : course_.steps(vertex)) {
            if (!crosses(step, std::max(most_use + step.use[0], step.windows[0].floor)))
                continue;
            const double use = step.after(0, batch.least_use[0]);
            const double rest = step.price + backward_.least_cost(step.head, use);
            if (use < infinity && batch.least_cost + rest < limit_)
                steps_.emplace_back(rest, &step);
        }
        std::ranges::sort(steps_);
        budget.work += std::ssize(course_.steps(vertex));
        for (int at = batch.first; at < batch.end && !steps_.empty(); ++at) {
            join_label(at, budget.work);
            budget.check();
        }
    }

    bool crosses(const Step &step, double use) const {
        return use > forward_.reach || step.head == RouteGraph::sink;
    }

    void join_label(int label, long &work) {
        Joint best{limit_, label, -1, -1};
        Label there;
        for (const auto &[rest, own] : steps_) {
            const Step &step = *own;
            if (forward_[label].cost + rest >= best.cost)
                break;
            work += 3;
            if (!course_.arrive(forward_[label], step, there) || !crosses(step, there.use[0]))
                continue;
            backward_.labels.meet(backward_.vertex(step.head), there, best.cost, work,
                                  [&](double cost, int other) {
                                      best = {cost, label, step.arc, other};
                                      return cost;
                                  });
        }
        if (best.arc < 0)
            return;
        of_vertex_.insert(std::ranges::upper_bound(of_vertex_, best), best);
        if (of_vertex_.size() >= most_per_vertex_) {
            of_vertex_.resize(most_per_vertex_);
            limit_ = of_vertex_.back().cost;
        }
    }

    Nodes arcs_of(const Joint &joint) const {
        Nodes arcs{joint.arc};
        for (int at = joint.forward; forward_[at].arc >= 0; at = forward_[at].parent)
            arcs.push_back(forward_[at].arc);
        std::ranges::reverse(arcs);
        const Labels<Shape> &labels = backward_.labels;
        for (int at = joint.backward; labels[at].arc >= 0; at = labels[at].parent) {
            const int arc = labels[at].arc;
            arcs.push_back(backward_.is_mirrored ? course_.graph.mirror_arcs()[arc] : arc);
        }
        return arcs;
    }

    const Labels<Shape> &forward_;
    const Opposite<Shape> backward_;
    const Course<Shape> &course_;
    const std::size_t most_per_vertex_;
    std::vector<Joint> found_;
    /// Those of the vertex in hand in order, and the cost that another must be below.
    std::vector<Joint> of_vertex_;
    double limit_ = 0;
    /// Those that may join the batch in hand, each with the least that it and the rest can cost.
    std::vector<std::pair<double, const Step *>> steps_;
};

} // namespace steinercut
