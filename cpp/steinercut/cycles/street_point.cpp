#include "steinercut/cycles/street_point.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace steinercut {

namespace {

using tolerances::lp_noise;

/// Each view merges this share of the nodes of the one before it.
constexpr double merged_share = 0.4;
/// A length counts as up to this many times itself, so that the views differ from round to round.
constexpr double blur = 2;
/// A smaller view has next to no cuts.
constexpr int fewest_nodes = 5;

/// The flow to a neighbour and from it.
struct Link {
    int node;
    double out, in;
    double length;

    double both() const { return out + in; }
};

class Shrinker {
  public:
    Shrinker(const CyclePoint &point, Values length, StreetMap *map)
        : number_(map ? map->spot_count() : point.node_count(), -1), hosts_(0) {
        const auto spot_of = [&](int stop) { return map ? map->spot_of_stop(stop) : stop; };
        for (int stop = 0; stop < point.node_count(); ++stop) {
            const int node = node_at(spot_of(stop));
            stops_[node].push_back(stop);
        }
        for (int arc = 0; arc < point.support.edge_count(); ++arc) {
            const auto [tail, head] = point.support.edge(arc);
            const StreetMap::Step leap{head, length[point.column[arc]]};
            const auto steps = map ? std::span(map->path(tail, head)) : std::span(&leap, 1);
            add_path(spot_of(tail), steps, point.value[arc]);
        }
        hosts_ = DisjointSets(static_cast<int>(links_.size()));
    }

    /// Merges the ends of about the shortest links, until `count` nodes are gone.
    void merge_nearest(int count, std::mt19937 &random) {
        std::uniform_real_distribution<double> noise(1, blur);
        std::vector<std::tuple<double, int, int>> by_length;
        for (int node = 0; node < std::ssize(links_); ++node)
            for (const Link &link : links_[node])
                if (node < link.node)
                    by_length.emplace_back(link.length * noise(random), node, link.node);
        std::ranges::sort(by_length);
        for (auto [length, one, other] : by_length) {
            one = hosts_.find(one);
            other = hosts_.find(other);
            if (one == other)
                continue;
            if (!stops_[one].empty())
                std::swap(one, other);
            merge(one, other);
            if (--count == 0)
                return;
        }
    }

    StreetPoint view() const {
        StreetPoint point;
        Nodes number(links_.size(), -1);
        for (std::size_t node = 0; node < links_.size(); ++node)
            if (!links_[node].empty() || !stops_[node].empty()) {
                number[node] = static_cast<int>(point.stops.size());
                point.stops.push_back(stops_[node]);
                point.stop_count += static_cast<int>(stops_[node].size());
            }
        std::vector<Edge> arcs;
        for (std::size_t node = 0; node < links_.size(); ++node)
            for (const Link &link : links_[node])
                if (link.out > tolerances::lp_zero) {
                    arcs.push_back({number[node], number[link.node]});
                    point.flow.push_back(link.out);
                }
        point.graph = Graph(static_cast<int>(point.stops.size()), std::move(arcs));
        return point;
    }

    /// Merges the nodes that no cut needs apart.
    void shrink() {
        Nodes pending(links_.size());
        std::iota(pending.begin(), pending.end(), 0);
        while (!pending.empty()) {
            const int node = pending.back();
            pending.pop_back();
            if (const int host = host_for(node); host >= 0) {
                for (const Link &link : links_[node])
                    pending.push_back(link.node);
                merge(node, host);
            }
        }
    }

  private:
    int node_at(int spot) {
        if (number_[spot] < 0) {
            number_[spot] = static_cast<int>(links_.size());
            links_.emplace_back();
            stops_.emplace_back();
        }
        return number_[spot];
    }

    void add_path(int start, std::span<const StreetMap::Step> steps, double flow) {
        int tail = node_at(start);
        for (auto [spot, length] : steps) {
            const int head = node_at(spot);
            add(tail, {head, flow, 0, length});
            add(head, {tail, 0, flow, length});
            tail = head;
        }
    }

    void add(int node, const Link &link) {
        const auto known = std::ranges::find(links_[node], link.node, &Link::node);
        if (known == links_[node].end()) {
            links_[node].push_back(link);
        } else {
            known->out += link.out;
            known->in += link.in;
            known->length = std::min(known->length, link.length);
        }
    }

    double throughput(int node) const {
        double sum = 0;
        for (const Link &link : links_[node])
            sum += link.out;
        return sum;
    }

    bool is_tight_stop(int node) const {
        return !stops_[node].empty() && throughput(node) < 1 + lp_noise;
    }

    /// The neighbour from which no cut needs to part the node, or -1.
    int host_for(int node) const {
        const std::vector<Link> &around = links_[node];
        if (around.empty())
            return -1;
        const Link &heaviest = *std::ranges::max_element(around, {}, &Link::both);
        // A dead end that is entered less than once shows a violated subtour row.
        if (around.size() == 1 && (stops_[node].empty() || heaviest.out > 1 - lp_noise))
            return heaviest.node;
        const double all = throughput(node) - lp_noise;
        const bool has_one_way = std::max(heaviest.out, heaviest.in) > all;
        if (stops_[node].empty())
            return around.size() == 2 || has_one_way ? heaviest.node : -1;
        if (!is_tight_stop(node))
            return -1;
        for (const Link &link : around)
            if (std::max(link.out, link.in) > all && is_tight_stop(link.node))
                return link.node;
        // Of a chain that is driven both ways, only the two ends are needed.
        const auto is_in_chain = [&](const Link &link) {
            return link.both() > 1 - lp_noise && is_tight_stop(link.node);
        };
        return around.size() == 2 && std::ranges::all_of(around, is_in_chain) ? heaviest.node : -1;
    }

    /// What lay beyond a mere junction stays as far from the host as it was.
    void merge(int node, int host) {
        const double to_host = std::ranges::find(links_[node], host, &Link::node)->length;
        const double farther = stops_[node].empty() ? to_host : 0;
        for (const Link &link : std::exchange(links_[node], {})) {
            std::erase_if(links_[link.node], [&](const Link &back) { return back.node == node; });
            if (link.node != host) {
                add(host, {link.node, link.out, link.in, link.length + farther});
                add(link.node, {host, link.in, link.out, link.length + farther});
            }
        }
        hosts_.unite(host, node);
        stops_[host].insert(stops_[host].end(), stops_[node].begin(), stops_[node].end());
        stops_[node].clear();
    }

    std::vector<std::vector<Link>> links_;
    std::vector<Nodes> stops_;
    /// The node of each spot, or -1.
    Nodes number_;
    DisjointSets hosts_;
};

} // namespace

std::vector<StreetPoint> street_views(const CyclePoint &point, Values length, StreetMap *map,
                                      std::mt19937 &random) {
    Shrinker shrinker(point, length, map);
    std::vector<StreetPoint> views;
    for (;;) {
        shrinker.shrink();
        StreetPoint view = shrinker.view();
        const int count = view.node_count();
        if (count < fewest_nodes || (!views.empty() && count == views.back().node_count()))
            return views;
        views.push_back(std::move(view));
        shrinker.merge_nearest(static_cast<int>(std::ceil(merged_share * count)), random);
    }
}

} // namespace steinercut
