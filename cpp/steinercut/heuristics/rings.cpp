#include "steinercut/heuristics/rings.hpp"

#include "steinercut/tolerances.hpp"

#include <array>
#include <stdexcept>

namespace steinercut {

namespace {
/// A try scans a whole ring, so the clock is cheap beside a few of them.
constexpr int tries_per_clock_check = 64;
/// The neighbours kept for each customer: more than any search draws.
constexpr std::ptrdiff_t largest_vicinity = 60;
/// A swap of stretches is tried with so many new successors, each at the cost of a scan.
constexpr std::ptrdiff_t most_openings = 4;
} // namespace

Rings::Rings(const Distances &distances, std::vector<Nodes> rings, bool loops)
    : distances_(&distances), rings_(std::move(rings)), ring_of_(distances.size(), -1),
      loops_(loops), directed_(!distances.symmetric()) {
    for (int ring = 0; ring < std::ssize(rings_); ++ring) {
        if (rings_[ring].empty())
            throw std::invalid_argument("a ring needs its depot");
        for (int node : rings_[ring]) {
            if (node < 0 || node >= distances.size() || holds(node))
                throw std::invalid_argument("a node is out of range or on two rings");
            ring_of_[node] = ring;
        }
    }
}

Nodes Rings::non_depots() const {
    Flags customer(ring_of_.size(), 1);
    for (const Nodes &ring : rings_)
        customer[ring[0]] = 0;
    return members_of(customer);
}

double Rings::length() const {
    double total = 0;
    for (const Nodes &ring : rings_) {
        int before = ring.back();
        for (int node : ring) {
            total += step(ring, before, node);
            before = node;
        }
    }
    return total;
}

int Rings::position(int node) const {
    const Nodes &ring = rings_[ring_of_[node]];
    return static_cast<int>(std::ranges::find(ring, node) - ring.begin());
}

Rings::Place Rings::best_place(int node, int index) const {
    const Nodes &ring = rings_[index];
    Place best{index};
    int next = ring[0];
    double to_next = step(ring, node, next);
    for (int at = static_cast<int>(ring.size()) - 1; at >= 0; --at) {
        const double to_here = step(ring, node, ring[at]);
        const double from_here = directed_ ? step(ring, ring[at], node) : to_here;
        if (const double cost = from_here + to_next - step(ring, ring[at], next); cost < best.cost)
            best = {index, at, cost};
        next = ring[at];
        to_next = to_here;
    }
    return best;
}

Rings::Place Rings::best_place(int node) const {
    Place best;
    for (int ring = 0; ring < std::ssize(rings_); ++ring)
        if (const Place place = best_place(node, ring); place.cost < best.cost)
            best = place;
    return best;
}

void Rings::insert(int node, Place place) {
    rings_[place.ring].insert(rings_[place.ring].begin() + place.after + 1, node);
    ring_of_[node] = place.ring;
}

double Rings::saving(int node) const {
    const Nodes &ring = rings_[ring_of_[node]];
    const int at = position(node);
    const int before = ring[at - 1];
    const int after = ring[(at + 1) % ring.size()];
    return step(ring, before, node) + step(ring, node, after) - step(ring, before, after);
}

void Rings::remove(int node) {
    std::erase(rings_[ring_of_[node]], node);
    ring_of_[node] = -1;
}

void Rings::untangle(Nodes nodes, const Deadline &deadline) {
    for (int tried = 1; !nodes.empty(); ++tried) {
        if (tried % tries_per_clock_check == 0 && deadline.expired())
            return;
        const int node = nodes.back();
        nodes.pop_back();
        if (!holds(node))
            continue;
        Nodes &ring = rings_[ring_of_[node]];
        const int size = static_cast<int>(ring.size());
        const int at = position(node);
        for (int from : {at, (at + size - 1) % size})
            if (directed_)
                swap_stretches(ring, from, nodes);
            else
                reverse_stretches(ring, from, nodes);
    }
}

void Rings::reverse_stretches(Nodes &ring, int i, Nodes &moved) const {
    const int size = static_cast<int>(ring.size());
    const auto after = [&](int index) { return ring[index + 1 == size ? 0 : index + 1]; };
    const int a = ring[i];
    const int b = after(i);
    const double first = step(ring, a, b);
    for (int j = 0; j < size; ++j) {
        // Edges ab and cd give way to ac and bd, where c is at position j.
        const double ac = step(ring, a, ring[j]);
        const double bd = step(ring, b, after(j));
        if (j == i || std::min(ac, bd) >= first)
            continue;
        const double removed = first + step(ring, ring[j], after(j));
        if (ac + bd >= removed * (1 - tolerances::least_gain))
            continue;
        moved.insert(moved.end(), {a, b, ring[j], after(j)});
        std::reverse(ring.begin() + std::min(i, j) + 1, ring.begin() + std::max(i, j) + 1);
        return;
    }
}

// Steps ab, cd and ef, met in this order, give way to ad, eb and cf.
void Rings::swap_stretches(Nodes &ring, int at, Nodes &moved) const {
    const int size = static_cast<int>(ring.size());
    const auto wrapped = [&](int ahead) { return at + ahead - (at + ahead >= size ? size : 0); };
    const auto node = [&](int ahead) { return ring[wrapped(ahead)]; };
    const int a = node(0);
    const int b = node(1);
    const double ab = step(ring, a, b);
    // For each d that is nearer than b: what ad costs more than cd, and how far ahead c lies.
    std::vector<std::pair<double, int>> openings;
    for (int c = 1; c + 1 < size; ++c)
        if (const double ad = step(ring, a, node(c + 1)); ad < ab)
            openings.push_back({ad - step(ring, node(c), node(c + 1)), c});
    const auto last = openings.begin() + std::min(most_openings, std::ssize(openings));
    std::ranges::partial_sort(openings, last);
    openings.erase(last, openings.end());
    for (auto [loss, to_c] : openings) {
        const int c = node(to_c);
        const int d = node(to_c + 1);
        const double ad = step(ring, a, d);
        const double ab_cd = ab + step(ring, c, d);
        for (int to_e = to_c + 1; to_e < size; ++to_e) {
            const int e = node(to_e);
            const int f = node(to_e + 1);
            const double ad_cf = ad + step(ring, c, f);
            if (ad_cf >= ab_cd)
                continue;
            const double removed = ab_cd + step(ring, e, f);
            if (ad_cf + step(ring, e, b) >= removed * (1 - tolerances::least_gain))
                continue;
            moved.insert(moved.end(), {a, c, e});
            // Any two of the three stretches may swap, so the depot's stays where it is.
            std::array cuts{at, wrapped(to_c), wrapped(to_e)};
            std::ranges::sort(cuts);
            const auto behind = ring.begin() + 1;
            std::rotate(behind + cuts[0], behind + cuts[1], behind + cuts[2]);
            return;
        }
    }
}

Vicinities::Vicinities(const Distances &distances, const Nodes &customers) {
    for (int customer : customers) {
        Nodes near = customers;
        const auto last = near.begin() + std::min(largest_vicinity, std::ssize(near));
        std::ranges::partial_sort(near, last, {}, [&](int other) {
            const double nearer = std::min(distances(customer, other), distances(other, customer));
            return other == customer ? -1 : nearer;
        });
        near_.emplace_back(near.begin(), last);
    }
}

Nodes Vicinities::draw(Random &random, int most) const {
    if (near_.empty())
        return {};
    const Nodes &near = near_[random() % near_.size()];
    Nodes group(near.begin(),
                near.begin() + std::min<std::size_t>(1 + random() % most, near.size()));
    std::shuffle(group.begin(), group.end(), random);
    return group;
}

} // namespace steinercut
