#include "steinercut/cycles/street_map.hpp"

#include "steinercut/graph/checked.hpp"

namespace steinercut {

namespace {
/// All paths are forgotten once they take this much room.
constexpr std::size_t most_stored_steps = 2'000'000;
} // namespace

StreetMap::StreetMap(Streets streets)
    : streets_(std::make_shared<Streets>(std::move(streets))),
      search_(streets_->graph.node_count()) {
    const auto &[graph, cost, way, spot, exits, entries] = *streets_;
    require_per_edge(graph, cost);
    require(std::ssize(spot) == graph.node_count(), "expected a spot for each node");
    require(exits.size() == entries.size(), "expected an entry for each exit");
    const int count = graph.node_count();
    for (const Nodes *nodes : {&spot, &exits, &entries})
        for (int node : *nodes)
            require(0 <= node && node < count, "a node is not on the streets");
    for (std::size_t stop = 0; stop < exits.size(); ++stop)
        require(spot[exits[stop]] == spot[entries[stop]], "a stop must lie at one spot");
}

const std::vector<StreetMap::Step> &StreetMap::path(int tail, int head) {
    const std::int64_t key = std::int64_t{tail} * stop_count() + head;
    if (const auto known = paths_.find(key); known != paths_.end())
        return known->second;
    if (stored_steps_ > most_stored_steps) {
        paths_.clear();
        stored_steps_ = 0;
    }
    const auto &found = paths_[key] = find_path(streets_->exits[tail], streets_->entries[head]);
    stored_steps_ += found.size();
    return found;
}

// A cycle may have a dear arc where there is no way, and that one leaps.
std::vector<StreetMap::Step> StreetMap::find_path(int source, int target) {
    const Streets &streets = *streets_;
    search_.start(source);
    search_.run(streets.graph, streets.cost, [&](int node) { return node == target; }, streets.way);
    std::vector<Step> steps;
    const auto add_step = [&](int from, int to, double length) {
        if (streets.spot[from] != streets.spot[to])
            steps.push_back({streets.spot[to], length});
    };
    if (search_.distance(target) == infinity) {
        add_step(source, target, infinity);
        return steps;
    }
    for (int node = target; node != source; node = search_.via(node).node)
        add_step(search_.via(node).node, node, streets.cost[search_.via(node).edge]);
    std::ranges::reverse(steps);
    return steps;
}

} // namespace steinercut
