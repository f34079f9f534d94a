#include "steinercut/heuristics/ring_star_search.hpp"

namespace steinercut {

namespace {

// A shake mostly moves a small group, which is quick, and now and then a large one, which can
// leave a deep local optimum.
constexpr int small_group = 12;
constexpr int large_group = 40;
constexpr int shakes_per_large_group = 8;
/// Of so many shakes, one forces its whole group onto the rings and one its first customer.
constexpr int shake_kinds = 4;

struct Problem {
    const Distances &assignment;
    Nodes customers;
    /// Each customer's other hosts, cheapest first.
    std::vector<std::vector<Distances::Near>> hosts;
};

class State {
  public:
    State(const Problem &problem, Rings rings)
        : problem_(&problem), rings_(std::move(rings)), host_(problem.assignment.size(), {-1, 0}) {
        for (int customer : problem.customers)
            if (!rings_.holds(customer))
                host_[customer] = best_host(customer, -1);
    }

    const Rings &rings() const { return rings_; }
    double value() const {
        double total = rings_.length();
        for (const auto &host : host_)
            total += host.distance;
        return total;
    }

    // A far group pays only as a whole, so it is sometimes forced in and then thinned out.
    void shake(Random &random, const Deadline &deadline) {
        const int most = one_in(random, shakes_per_large_group) ? large_group : small_group;
        const Nodes group = rings_.vicinities().draw(random, most);
        for (int node : group)
            if (rings_.holds(node))
                drop(node);
        const auto kind = random() % shake_kinds;
        const bool force_all = kind == 0;
        const bool force_first = kind == 1;
        for (int node : group) {
            const Rings::Place place = rings_.best_place(node);
            const bool forced = force_all || (force_first && node == group.front());
            if (forced || gain_of_adding(node) > place.cost)
                add(node, place);
        }
        rings_.untangle(group, deadline);
        for (int node : group)
            if (rings_.holds(node) && rings_.saving(node) > loss_of_dropping(node))
                drop(node);
    }

  private:
    Distances::Near best_host(int customer, int except) const {
        return *std::ranges::find_if(problem_->hosts[customer], [&](const auto &host) {
            return rings_.holds(host.stop) && host.stop != except;
        });
    }

    double gain_of_adding(int node) const {
        double gain = host_[node].distance;
        for (int customer : problem_->customers)
            if (customer != node && host_[customer].stop >= 0)
                gain +=
                    std::max(host_[customer].distance - problem_->assignment(customer, node), 0.0);
        return gain;
    }

    double loss_of_dropping(int node) const {
        double loss = best_host(node, -1).distance;
        for (int customer : problem_->customers)
            if (host_[customer].stop == node)
                loss += best_host(customer, node).distance - host_[customer].distance;
        return loss;
    }

    void add(int node, Rings::Place place) {
        rings_.insert(node, place);
        host_[node] = {-1, 0};
        for (int customer : problem_->customers)
            if (host_[customer].stop >= 0 &&
                problem_->assignment(customer, node) < host_[customer].distance)
                host_[customer] = {node, problem_->assignment(customer, node)};
    }

    void drop(int node) {
        rings_.remove(node);
        for (int customer : problem_->customers)
            if (customer == node || host_[customer].stop == node)
                host_[customer] = best_host(customer, -1);
    }

    const Problem *problem_;
    Rings rings_;
    /// Each node's host and what it pays; -1 and nothing for a node on a ring.
    std::vector<Distances::Near> host_;
};

} // namespace

std::vector<Nodes> improve_ring_star(const Distances &ring_cost, const Distances &assignment,
                                     std::vector<Nodes> start, Annealing plan,
                                     const Deadline &deadline) {
    Rings rings(ring_cost, std::move(start));
    if (rings.directed())
        throw std::invalid_argument("the distances are not symmetric");
    const Nodes customers = rings.non_depots();
    Problem problem{assignment, customers, {}};
    for (int node = 0; node < ring_cost.size(); ++node) {
        if (deadline.expired())
            return rings.rings();
        problem.hosts.push_back(assignment.nearest(node));
    }
    rings.untangle(customers, deadline);
    return anneal_state(State(problem, std::move(rings)), plan, deadline).rings().rings();
}

} // namespace steinercut
