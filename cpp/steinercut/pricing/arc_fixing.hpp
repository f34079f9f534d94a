#pragma once

#include "steinercut/pricing/budget.hpp"
#include "steinercut/pricing/labels.hpp"

namespace steinercut {

/// For each arc, the least of the first resource that a walk below `limit` has used after it.
/// It is infinite if no such walk takes the arc.
///
/// The part of such a walk before the arc is a label or beaten by one, and so is the part after it.
/// Those two labels fit together, cost no more, and have used no more.
template <class Shape>
std::vector<double> least_uses(const Labels<Shape> &labels, const Opposite<Shape> &opposite,
                               double limit, Budget &budget) {
    const Course<Shape> &course = labels.course;
    std::vector<double> uses(course.graph.arcs().size(), infinity);
    WalkLabel<Shape> there;
    for (int vertex = 0; vertex < course.graph.size(); ++vertex)
        for (const auto &batch : labels.batches(vertex))
            for (const auto &step : course.steps(vertex)) {
                const double use = step.after(0, batch.least_use[0]);
                double &least = uses[step.arc];
                ++budget.work;
                if (use >= least)
                    continue;
                const double rest = step.price + opposite.least_cost(step.head, use);
                for (int at = batch.first; at < batch.end && labels[at].cost + rest < limit; ++at) {
                    budget.work += 3;
                    budget.check();
                    if (course.arrive(labels[at], step, there) &&
                        opposite.can_complete(step.head, there, limit, budget.work)) {
                        least = use;
                        break;
                    }
                }
            }
    return uses;
}

} // namespace steinercut
