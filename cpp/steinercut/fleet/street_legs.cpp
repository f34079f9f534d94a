#include "steinercut/fleet/street_legs.hpp"

#include <optional>
#include <queue>
#include <tuple>
#include <utility>

namespace steinercut {

namespace {
enum class Wanted { cheapest, quickest, all };

std::pair<double, double> rank(Leg leg, Wanted wanted) {
    return wanted == Wanted::quickest ? std::pair(leg.time, leg.cost)
                                      : std::pair(leg.cost, leg.time);
}

Flags ends_of(const std::vector<StreetLegs::Station> &stations, int node_count) {
    Flags is_end(node_count);
    for (const auto &station : stations) {
        is_end[station.exit] = true;
        for (const auto &entry : station.entries)
            is_end[entry.node] = true;
    }
    return is_end;
}
} // namespace

/// Dijkstra's search in two measures. If all paths are wanted, a node keeps each one that is
/// quicker than the cheaper ones that it has: any other can be replaced by one of those.
class StreetLegs::Search {
  public:
    struct Label {
        Leg leg;
        int node, link, parent;
        /// The label that its node settled before it.
        int earlier;
    };
    struct Arrival {
        Leg leg;
        int label, entry;
    };

    explicit Search(const StreetLegs &streets)
        : links_(streets.links_), last_(links_.node_count()), offered_(last_.size()) {}

    /// Settles labels until `done(label)`. Returns false if it would need more than `most`.
    template <class Done> bool run(int source, Wanted wanted, std::size_t most, Done done) {
        wanted_ = wanted;
        labels_.clear();
        std::ranges::fill(last_, -1);
        std::ranges::fill(offered_, Leg{infinity, infinity});
        heap_ = {};
        offer({{0, 0}, source, -1, -1, -1});
        while (!heap_.empty() && labels_.size() <= most) {
            const int at = std::get<2>(heap_.top());
            heap_.pop();
            const Label label = labels_[at];
            if (is_beaten(label))
                continue;
            labels_[at].earlier = std::exchange(last_[label.node], at);
            if (done(label))
                return true;
            extend(label, at);
        }
        return heap_.empty();
    }
    bool run(int source, Wanted wanted, std::size_t most = -1) {
        return run(source, wanted, most, [](const Label &) { return false; });
    }

    std::size_t label_count() const { return labels_.size(); }

    template <class Visit> void for_each_arrival(const Station &station, Visit visit) const {
        if (station.entries.empty())
            visit(Arrival{{0, 0}, 0, -1});
        for (int entry = 0; entry < std::ssize(station.entries); ++entry) {
            const auto &[node, extra] = station.entries[entry];
            for (int at = last_[node]; at >= 0; at = labels_[at].earlier)
                visit(Arrival{labels_[at].leg + extra, at, entry});
        }
    }

    Leg best_leg(const Station &station) const {
        Leg best{infinity, infinity};
        for_each_arrival(station, [&](const Arrival &arrival) {
            if (rank(arrival.leg, wanted_) < rank(best, wanted_))
                best = arrival.leg;
        });
        return best;
    }

    /// The legs that no other beats, without the cheapest and the quickest.
    std::vector<Leg> middle_legs(const Station &station) const {
        std::vector<Leg> all, kept;
        for_each_arrival(station, [&](const Arrival &arrival) { all.push_back(arrival.leg); });
        std::ranges::sort(all, {}, [](Leg leg) { return rank(leg, Wanted::all); });
        for (const Leg &leg : all)
            if (kept.empty() || leg.time < kept.back().time)
                kept.push_back(leg);
        return kept.size() > 2 ? std::vector(kept.begin() + 1, kept.end() - 1) : std::vector<Leg>();
    }

    std::vector<int> edges_to(int label) const {
        std::vector<int> edges;
        for (int at = label; labels_[at].parent >= 0; at = labels_[at].parent)
            links_.unpack_backwards(labels_[at].link, edges);
        std::ranges::reverse(edges);
        return edges;
    }

  private:
    bool is_beaten(const Label &label) const {
        const int last = last_[label.node];
        return last >= 0 && (wanted_ != Wanted::all || labels_[last].leg.time <= label.leg.time);
    }

    void extend(const Label &label, int at) {
        for (const auto &[next, link, leg] : links_.steps(label.node))
            offer({label.leg + leg, next, link, at, -1});
    }

    void offer(const Label &label) {
        const auto key = rank(label.leg, wanted_);
        if (wanted_ == Wanted::all ? is_beaten(label) : key >= rank(offered_[label.node], wanted_))
            return;
        offered_[label.node] = label.leg;
        heap_.emplace(key.first, key.second, static_cast<int>(labels_.size()));
        labels_.push_back(label);
    }

    using Key = std::tuple<double, double, int>;

    const LinkNetwork &links_;
    Wanted wanted_ = Wanted::cheapest;
    std::vector<Label> labels_;
    std::vector<int> last_;
    std::vector<Leg> offered_;
    std::priority_queue<Key, std::vector<Key>, std::greater<>> heap_;
};

StreetLegs::StreetLegs(const Graph &graph, Values cost, Values time, Way way,
                       std::vector<Station> stations, const Deadline &deadline)
    : links_(graph, cost, time, way, ends_of(stations, graph.node_count()), stations.size(),
             deadline),
      is_timed_(!time.empty()), stations_(std::move(stations)) {
    for (Station &station : stations_) {
        station.exit = links_.number(station.exit);
        for (Entry &entry : station.entries)
            entry.node = links_.number(entry.node);
    }
}

LegTable StreetLegs::measure(bool quicker_too, std::size_t most_labels,
                             const Deadline &deadline) const {
    const std::size_t cells = std::size_t(size()) * size();
    LegTable table(size(), std::vector<double>(cells), std::vector<double>(is_timed_ ? cells : 0));
    table.quickest_.resize(quicker_too ? cells : 0);
    Search search(*this);
    const auto each_leg_from = [&](int from, auto note) {
        for (int to = 0; to < size(); ++to)
            note(table.index(from, to), stations_[to]);
    };
    for (int from = 0; from < size(); ++from) {
        deadline.throw_if_expired();
        const int exit = stations_[from].exit;
        search.run(exit, Wanted::cheapest);
        each_leg_from(from, [&](std::size_t cell, const Station &to) {
            const Leg leg = search.best_leg(to);
            table.costs_[cell] = leg.cost;
            if (is_timed_)
                table.times_[cell] = leg.time;
        });
        if (!quicker_too)
            continue;
        search.run(exit, Wanted::quickest);
        each_leg_from(from, [&](std::size_t cell, const Station &to) {
            table.quickest_[cell] = search.best_leg(to);
        });
        table.complete_ = table.complete_ && search.run(exit, Wanted::all, most_labels / size());
        if (table.complete_)
            each_leg_from(from, [&](std::size_t cell, const Station &to) {
                if (auto legs = search.middle_legs(to); !legs.empty())
                    table.between_[cell] = std::move(legs);
            });
    }
    return table;
}

StreetLegs::Path StreetLegs::path(int from, int to, Leg leg) const {
    Search search(*this);
    // These are the searches that measured the leg, so one of them adds up to the same numbers.
    for (Wanted wanted : {Wanted::cheapest, Wanted::quickest, Wanted::all}) {
        search.run(stations_[from].exit, wanted, -1, [&](const Search::Label &label) {
            return rank(label.leg, wanted).first > rank(leg, wanted).first;
        });
        std::optional<Path> found;
        search.for_each_arrival(stations_[to], [&](const Search::Arrival &arrival) {
            if (!found && arrival.leg.cost <= leg.cost && arrival.leg.time <= leg.time)
                found = Path(search.edges_to(arrival.label), arrival.entry);
        });
        if (found)
            return *found;
    }
    throw std::invalid_argument("there is no such leg");
}

} // namespace steinercut
