#include "steinercut/heuristics/vicinities.hpp"

namespace steinercut {

namespace {
/// The neighbours kept for each node: more than any search draws.
constexpr std::ptrdiff_t largest_vicinity = 60;
} // namespace

Vicinities::Vicinities(const Distances &distances, Nodes customers)
    : customers_(std::move(customers)) {
    std::vector<std::pair<double, int>> ranked;
    for (int node = 0; node < distances.size(); ++node) {
        ranked.clear();
        for (int other : customers_) {
            const double nearer = std::min(distances(node, other), distances(other, node));
            ranked.push_back({other == node ? -1 : nearer, other});
        }
        const auto last = ranked.begin() + std::min(largest_vicinity, std::ssize(ranked));
        std::ranges::partial_sort(ranked, last);
        Nodes &near = near_.emplace_back();
        for (auto entry = ranked.begin(); entry != last; ++entry)
            near.push_back(entry->second);
    }
}

Nodes Vicinities::draw(Random &random, int most) const {
    if (customers_.empty())
        return {};
    const Nodes &near = near_[customers_[random() % customers_.size()]];
    Nodes group(near.begin(),
                near.begin() + std::min<std::size_t>(1 + random() % most, near.size()));
    std::shuffle(group.begin(), group.end(), random);
    return group;
}

} // namespace steinercut
