#include "steinercut/dp/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace steinercut {

namespace {

/// The first temperature. At t, a move that multiplies its joins' work by f has chance f^(-1/t).
constexpr double hottest = 0.3;
/// Cooling a little too fast leaves the last sweeps at zero, to take only what gains.
constexpr double cooling = 1.05;

class Annealer {
  public:
    Annealer(Decomposition plan, unsigned seed)
        : plan_(std::move(plan)), edge_count_(static_cast<int>(plan_.joins.size()) + 1),
          random_(seed) {
        int last = 0;
        for (const Nodes &boundary : plan_.boundary)
            for (int node : boundary)
                last = std::max(last, node);
        needed_.assign(last + 1, -1);
    }

    void sweep(double temperature) {
        for (int cluster = edge_count_; cluster < std::ssize(plan_.boundary); ++cluster)
            try_rotation(cluster, temperature);
    }

    /// The tree as it is now, with every join after its parts.
    Decomposition snapshot() const {
        Decomposition plan = plan_;
        Nodes top_down{static_cast<int>(plan_.boundary.size()) - 1};
        for (std::size_t next = 0; next < top_down.size(); ++next)
            for (int part : {join(top_down[next]).left, join(top_down[next]).right})
                if (part >= edge_count_)
                    top_down.push_back(part);
        Nodes number(plan_.boundary.size());
        for (int edge = 0; edge < edge_count_; ++edge)
            number[edge] = edge;
        for (int cluster = edge_count_; !top_down.empty(); ++cluster) {
            const int old = top_down.back();
            top_down.pop_back();
            number[old] = cluster;
            plan.joins[cluster - edge_count_] = {number[join(old).left], number[join(old).right]};
            plan.boundary[cluster] = plan_.boundary[old];
        }
        plan.measure();
        return plan;
    }

    double work() {
        plan_.measure();
        return plan_.work;
    }

  private:
    const Decomposition::Join &join(int cluster) const {
        return plan_.joins[cluster - edge_count_];
    }
    std::size_t size(int cluster) const { return plan_.boundary[cluster].size(); }

    /// Tries to turn top = (inner, c) with inner = (a, b) into top = (inner, b) with inner = (a,
    /// c).
    void try_rotation(int top, double temperature) {
        // One draw of 32 bits serves three ends: two choose the move, and the rest its chance.
        const auto bits = random_();
        const bool inner_is_left = (bits & 1) != 0;
        const bool a_is_left = (bits & 2) != 0;
        const auto chance_bits = bits >> 2;
        constexpr double chance_values = 1 << 30;

        auto &upper = plan_.joins[top - edge_count_];
        const int inner = inner_is_left ? upper.left : upper.right;
        int &c = inner_is_left ? upper.right : upper.left;
        if (inner < edge_count_)
            return;
        auto &lower = plan_.joins[inner - edge_count_];
        const int a = a_is_left ? lower.left : lower.right;
        int &b = a_is_left ? lower.right : lower.left;

        // A node of a or c stays on their boundary if b has it or it stays on the top's.
        ++stamp_;
        for (int cluster : {b, top})
            for (int node : plan_.boundary[cluster])
                needed_[node] = stamp_;
        joint_.clear();
        for (int cluster : {a, c})
            for (int node : plan_.boundary[cluster])
                if (needed_[node] == stamp_) {
                    needed_[node] = -1;
                    joint_.push_back(node);
                }

        const double before =
            join_work(size(a), size(b), size(inner)) + join_work(size(inner), size(c), size(top));
        const double after = join_work(size(a), size(c), joint_.size()) +
                             join_work(joint_.size(), size(b), size(top));
        const double chance = (static_cast<double>(chance_bits) + 1) / chance_values;
        if (after <= before || std::log(after / before) < -temperature * std::log(chance)) {
            std::swap(b, c);
            plan_.boundary[inner] = joint_;
        }
    }

    Decomposition plan_;
    int edge_count_;
    std::mt19937 random_;
    /// A node is needed in the current move if its entry equals `stamp_`.
    std::vector<long long> needed_;
    long long stamp_ = 0;
    Nodes joint_;
};

} // namespace

Decomposition anneal(Decomposition plan, int sweeps, unsigned seed, const Deadline &deadline) {
    if (plan.joins.empty())
        return plan;
    Annealer annealer(plan, seed);
    for (int sweep = 1; sweep <= sweeps && !deadline.expired(); ++sweep) {
        annealer.sweep(hottest * std::max(0.0, 1 - cooling * sweep / sweeps));
        if (sweep == sweeps && annealer.work() < plan.work)
            plan = annealer.snapshot();
    }
    return plan;
}

} // namespace steinercut
