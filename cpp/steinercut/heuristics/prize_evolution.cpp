#include "steinercut/heuristics/prize_evolution.hpp"

#include "steinercut/graph/checked.hpp"
#include "steinercut/heuristics/edge_counts.hpp"
#include "steinercut/heuristics/ring_assembly.hpp"
#include "steinercut/tolerances.hpp"

#include <numeric>

namespace steinercut {

namespace {

using Totals = RingAssembly::Totals;

constexpr int children_per_pair = 30;
/// The evolution ends once fewer than this share of the rings improve in a generation.
constexpr double least_activity = 0.05;
/// Moving prices could keep it going for ever.
constexpr int most_generations = 1000;
/// A ring that is 1 % over a limit pays so many percent of the mean prize for each unit more.
constexpr double stiffness = 3;
/// In each generation a price moves this share of the way to what the mean ring pays.
constexpr double price_step = 0.3;

/// A limit whose excess is paid for, as in an augmented Lagrangian.
class SoftLimit {
  public:
    SoftLimit(double limit, double usual_prize)
        : limit_(limit), is_set_(0 < limit && limit < infinity),
          slope_(is_set_ ? stiffness * usual_prize / (limit * limit) : 0),
          price_(is_set_ ? usual_prize / limit / 2 : 0) {}

    double price_at(double use) const {
        return is_set_ ? std::max(price_ + slope_ * (use - limit_), 0.0) : 0;
    }
    double penalty(double use) const {
        return slope_ > 0 ? std::pow(price_at(use), 2) / (2 * slope_) : 0;
    }
    void follow(double mean_use) { price_ += price_step * (price_at(mean_use) - price_); }

  private:
    double limit_;
    bool is_set_;
    double slope_, price_;
};

struct Member {
    Nodes next;
    Totals totals;
};

Totals operator+(const Totals &one, const Totals &other) {
    return {one.prize + other.prize, one.length + other.length, one.demand + other.demand};
}

Totals mean_of(const std::vector<Member> &members) {
    Totals sum;
    for (const Member &member : members)
        sum = sum + member.totals;
    const double count = static_cast<double>(members.size());
    return {sum.prize / count, sum.length / count, sum.demand / count};
}

class Population {
  public:
    Population(const PrizeProblem &problem, RingAssembly &assembly, std::vector<Member> members)
        : travel_weight_(problem.travel_weight), assembly_(assembly), members_(std::move(members)),
          counts_(static_cast<int>(problem.prize.size()), static_cast<int>(members_.size()), true),
          budget_(problem.budget, mean_of(members_).prize),
          capacity_(problem.capacity, mean_of(members_).prize) {
        for (const Member &member : members_)
            for (int node = 0; node < std::ssize(member.next); ++node)
                counts_.add({node, member.next[node]}, 1);
    }

    /// Mates each ring with the next in a random circle. Returns the share that got better.
    double breed(Random &random, const Deadline &deadline) {
        std::shuffle(members_.begin(), members_.end(), random);
        double improved = 0;
        for (std::size_t at = 0; at < members_.size() && !deadline.expired(); ++at)
            improved += improve(members_[at], members_[(at + 1) % members_.size()], random);
        const Totals mean = mean_of(members_);
        budget_.follow(mean.length);
        capacity_.follow(mean.demand);
        return improved / static_cast<double>(members_.size());
    }

    const Member &best() const {
        return *std::ranges::min_element(members_, {},
                                         [&](const Member &own) { return cost(own.totals); });
    }

  private:
    double cost(const Totals &totals) const {
        const double penalty = budget_.penalty(totals.length) + capacity_.penalty(totals.demand);
        return travel_weight_ * totals.length + penalty - totals.prize;
    }

    bool improve(Member &member, const Member &donor, Random &random) {
        const Totals &totals = member.totals;
        const RingAssembly::Prices prices{travel_weight_ + budget_.price_at(totals.length),
                                          capacity_.price_at(totals.demand)};
        const int count = assembly_.mate(member.next, donor.next, random);
        RingAssembly::Child best;
        double best_rating = 0;
        for (int number = 0; number < std::min(count, children_per_pair); ++number) {
            const RingAssembly::Child &child = assembly_.child(number, prices);
            const double gain = cost(totals) - cost(totals + child.more);
            if (gain <= tolerances::least_gain * totals.prize)
                continue;
            const double rating = counts_.rating(gain, child.removed, child.added);
            if (rating > best_rating) {
                best_rating = rating;
                best = child;
            }
        }
        counts_.exchange(best.removed, best.added);
        for (Edge step : best.added)
            member.next[step.tail] = step.head;
        member.totals = totals + best.more;
        return best_rating > 0;
    }

    double travel_weight_;
    RingAssembly &assembly_;
    std::vector<Member> members_;
    EdgeCounts counts_;
    SoftLimit budget_, capacity_;
};

Member member_of(const Nodes &ring, int node_count, const RingAssembly &assembly) {
    Member member{Nodes(node_count), {}};
    std::iota(member.next.begin(), member.next.end(), 0);
    for (std::size_t at = 0; at < ring.size(); ++at) {
        const Edge step{ring[at], ring[(at + 1) % ring.size()]};
        member.next[step.tail] = step.head;
        assembly.count(step, 1, member.totals);
    }
    return member;
}

Nodes ring_of(const Member &member) {
    Nodes ring{0};
    while (member.next[ring.back()] != 0)
        ring.push_back(member.next[ring.back()]);
    return ring;
}

} // namespace

Nodes evolve_prize_ring(const Distances &distances, const PrizeProblem &problem, Values chance,
                        int population, unsigned seed, const Deadline &deadline) {
    for (std::size_t size : {problem.prize.size(), problem.demand.size(), chance.size()})
        require(static_cast<int>(size) == distances.size(), "expected one value for each stop");
    Random random(seed);
    const Rings empty(distances, {{0}});
    RingAssembly assembly(distances, empty.vicinities(), problem);
    std::vector<Member> members;
    while (members.empty() || (std::ssize(members) < population && !deadline.expired())) {
        const Nodes ring = random_prize_ring(empty, problem, chance, random, deadline);
        members.push_back(member_of(ring, distances.size(), assembly));
    }
    Population rings(problem, assembly, std::move(members));
    for (int generation = 0; generation < most_generations; ++generation)
        if (rings.breed(random, deadline) < least_activity)
            break;
    return ring_of(rings.best());
}

} // namespace steinercut
