#include "steinercut/covering/even_links.hpp"

#include "steinercut/graph/dijkstra.hpp"

#include <cmath>

namespace steinercut {

namespace {

/// Taking a crossing away saves its cost, but a search needs lengths of zero or more.
constexpr double removal_share = 0.01;

class Links {
  public:
    Links(const Covering &task, Values cost, Values point)
        : task_(task), length_(task.links.edge_count(), infinity),
          wanted_(task.links.edge_count(), 0), odd_(task.links.node_count(), 0),
          search_(task.links.node_count()) {
        for (int arc = 0; arc < task.graph.edge_count(); ++arc) {
            const int link = task.link_of[arc];
            wanted_[link] += point[arc];
            length_[link] = std::min(length_[link], cost[arc]);
        }
        for (int link = 0; link < task.links.edge_count(); ++link) {
            times.push_back(std::max<int>(std::ceil(wanted_[link] - 0.51), task.streets[link]));
            odd_[task.links.edge(link).tail] ^= times[link] % 2;
            odd_[task.links.edge(link).head] ^= times[link] % 2;
            price_.push_back(price_of_change(link));
        }
    }

    /// Pairs near junctions first, by doubling the length that a path may have.
    void make_even(const Deadline &deadline) {
        for (double longest = 0; !members_of(odd_).empty();) {
            double shortest_refused = infinity;
            for (int junction : members_of(odd_)) {
                deadline.throw_if_expired();
                if (odd_[junction])
                    shortest_refused = std::min(shortest_refused, pair_up(junction, longest));
            }
            longest = std::max(2 * longest, shortest_refused);
        }
    }

    std::vector<int> times;

  private:
    bool can_remove(int link) const {
        const bool stays_joined = times[link] > 1 || wanted_[link] < 0.99;
        return times[link] > task_.streets[link] && stays_joined;
    }

    double price_of_change(int link) const {
        const double doubt = std::clamp(wanted_[link] - times[link], 0.0, 0.5);
        return length_[link] * (can_remove(link) ? removal_share : 1 - 2 * doubt);
    }

    /// Returns how far the search got if that was too far, and otherwise infinity.
    double pair_up(int junction, double longest) {
        int last = junction;
        const auto is_done = [&](int node) {
            last = node;
            return search_.distance(node) > longest || (node != junction && odd_[node]);
        };
        search_.start(junction);
        search_.run(task_.links, price_, is_done);
        if (search_.distance(last) > longest)
            return search_.distance(last);
        odd_[junction] = odd_[last] = 0;
        for (Arc step = search_.via(last); step.node >= 0; step = search_.via(step.node)) {
            times[step.edge] += can_remove(step.edge) ? -1 : 1;
            price_[step.edge] = price_of_change(step.edge);
        }
        return infinity;
    }

    const Covering &task_;
    std::vector<double> length_, wanted_, price_;
    Flags odd_;
    Dijkstra search_;
};

} // namespace

std::vector<int> even_links(const Covering &task, Values cost, Values point,
                            const Deadline &deadline) {
    Links links(task, cost, point);
    links.make_even(deadline);
    return std::move(links.times);
}

} // namespace steinercut
