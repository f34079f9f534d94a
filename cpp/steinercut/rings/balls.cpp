#include "steinercut/rings/balls.hpp"

namespace steinercut {

namespace {

/// A ball's last host with its cost, the cost of the next host, and the ball's x(delta(S)).
struct Ball {
    int host;
    double cost, next_cost, crossings;
};

/// From the customer alone to the last ball without a depot.
std::vector<Ball> balls_of(const RingPoint &point, const Distances &assignment, int customer) {
    const int count = point.model.node_count();
    std::vector<Ball> balls;
    Flags inside(count, 0);
    Ball ball{customer, 0, 0, 0};
    for (auto [next, cost] : assignment.nearest(customer)) {
        inside[ball.host] = 1;
        for (auto [other, edge] : point.support.arcs(ball.host))
            ball.crossings += (inside[other] ? -1 : 1) * point.support_value[edge];
        ball.next_cost = cost;
        balls.push_back(ball);
        if (point.model.depot()[next])
            break;
        ball.host = next;
        ball.cost = cost;
    }
    return balls;
}

} // namespace

Cuts ball_subtour_cuts(const RingPoint &point, const Distances &assignment) {
    const RingModel &model = point.model;
    Cuts cuts;
    for (int customer : model.customers()) {
        Nodes set;
        std::size_t best_size = 0;
        double assigned = 0;
        double worst = point.tolerance;
        for (const Ball &ball : balls_of(point, assignment, customer)) {
            set.push_back(ball.host);
            assigned += point.value_of(model.assignment(customer, ball.host));
            if (const double violation = 2 * assigned - ball.crossings; violation > worst) {
                worst = violation + point.tolerance;
                best_size = set.size();
            }
        }
        if (best_size == 0)
            continue;
        set.resize(best_size);
        Cut cut{{}, 0, 0, set};
        point.add_boundary(cut, set);
        point.add_hosts(cut, customer, set, -2);
        point.offer(std::move(cut), cuts);
    }
    return cuts;
}

Cuts ball_assignment_cuts(const RingPoint &point, const Distances &assignment) {
    const RingModel &model = point.model;
    Cuts cuts;
    int payment = model.column_count();
    for (int customer : model.customers()) {
        const std::vector<Ball> balls = balls_of(point, assignment, customer);
        Cut cut{{{payment, 1}}, 0, 0, {}};
        // Each ball that no ring reaches adds the step to the next host's cost.
        double unpaid = -point.values[payment++];
        for (const Ball &ball : balls) {
            unpaid += (ball.next_cost - ball.cost) * (1 - ball.crossings / 2);
            if (unpaid > cut.violation) {
                cut.violation = unpaid;
                cut.rhs = ball.next_cost;
            }
        }
        for (const Ball &ball : balls)
            if (ball.cost < cut.rhs)
                cut.terms.push_back({model.on_ring(ball.host), cut.rhs - ball.cost});
        if (cut.violation > point.tolerance)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
