#include "steinercut/circuits/relay_separator.hpp"

#include "steinercut/cycles/sparse_form.hpp"
#include "steinercut/flow/max_flow.hpp"

#include <algorithm>
#include <set>

namespace steinercut {

namespace {

using tolerances::clear_violation;

/// Single depots are enough to judge a whole point. So many random groups are tried besides.
constexpr int groups_per_round = 12;

/// The depots D and the customers S of a homecoming cut.
struct Homecoming {
    Flags depots;
    Nodes customers;
    auto operator<=>(const Homecoming &) const = default;
};

/// A point's arcs, with each passage cut in two at its depot.
class Legs {
  public:
    Legs(const Relay &relay, const Columns &columns, Values value)
        : relay_(relay), node_count_(columns.graph().node_count()) {
        for (int column = 0; column < std::ssize(value); ++column)
            if (value[column] > tolerances::lp_zero)
                add(columns.graph().edge(column), columns.id(column), value[column]);
    }

    Nodes busy_depots() const {
        Flags busy(relay_.depot_count, 0);
        for (const Leg &leg : outward_)
            busy[leg.depot] = 1;
        return members_of(busy);
    }

    /// The two extreme sets that keep some of what leaves these depots from flowing back to them.
    std::vector<Nodes> bottlenecks(const Flags &depots) const {
        // The nodes of the first two depots stand for the group's starts and ends.
        constexpr int source = 0;
        constexpr int sink = 1;
        std::vector<Edge> arcs = inner_;
        std::vector<double> capacity = inner_value_;
        double supply = 0;
        for (auto [depot, customer, value] : outward_)
            if (depots[depot]) {
                arcs.push_back({source, customer});
                capacity.push_back(value);
                supply += value;
            }
        for (auto [depot, customer, value] : homeward_)
            if (depots[depot]) {
                arcs.push_back({customer, sink});
                capacity.push_back(value);
            }
        MaxFlow flow(Graph(node_count_, std::move(arcs)), capacity, true);
        flow.set_role(sink, MaxFlow::Role::sink);
        const double enough = supply - clear_violation;
        if (enough <= 0 || flow.solve(source, enough) >= enough)
            return {};
        const Flags near_source = flags_of(node_count_, flow.source_side());
        const Flags near_sink = flags_of(node_count_, flow.sink_side());
        Nodes smallest, largest;
        for (int customer = relay_.depot_count; customer < node_count_; ++customer) {
            if (near_source[customer])
                smallest.push_back(customer);
            if (!near_sink[customer])
                largest.push_back(customer);
        }
        return {smallest, largest};
    }

    /// The depots that make a set's cut most violated: those that send it more than they get back.
    Flags senders(const Nodes &customers) const {
        const Flags inside = flags_of(node_count_, customers);
        std::vector<double> surplus(relay_.depot_count, 0);
        for (auto [depot, customer, value] : outward_)
            surplus[depot] += inside[customer] * value;
        for (auto [depot, customer, value] : homeward_)
            surplus[depot] -= inside[customer] * value;
        Flags depots;
        for (double amount : surplus)
            depots.push_back(amount > tolerances::lp_zero);
        return depots;
    }

  private:
    struct Leg {
        int depot, customer;
        double value;
    };

    void add(Edge arc, int id, double value) {
        const bool starts = arc.tail < relay_.depot_count;
        const bool ends = arc.head < relay_.depot_count;
        const auto passage = std::ranges::lower_bound(relay_.passages, id, {}, &Relay::Passage::id);
        if (passage != relay_.passages.end() && passage->id == id) {
            homeward_.push_back({passage->depot, arc.tail, value});
            outward_.push_back({passage->depot, arc.head, value});
        } else if (starts && !ends) {
            outward_.push_back({arc.tail, arc.head, value});
        } else if (ends && !starts) {
            homeward_.push_back({relay_.depot_ending_at(arc.head), arc.tail, value});
        } else if (!starts) {
            inner_.push_back(arc);
            inner_value_.push_back(value);
        }
    }

    const Relay &relay_;
    int node_count_;
    std::vector<Leg> outward_, homeward_;
    std::vector<Edge> inner_;
    std::vector<double> inner_value_;
};

/// Each depot alone, and then some random groups of them.
std::vector<Flags> groups_to_try(const Nodes &busy, int depot_count, std::mt19937 &random) {
    std::vector<Flags> groups;
    if (busy.size() < 2)
        return groups;
    for (int depot : busy)
        groups.push_back(flags_of(depot_count, {&depot, 1}));
    for (int drawn = 0; drawn < groups_per_round; ++drawn) {
        Flags group(depot_count, 0);
        for (int depot : busy)
            group[depot] = random() % 2;
        if (std::ranges::find(groups, group) == groups.end())
            groups.push_back(std::move(group));
    }
    return groups;
}

/// The table counts each arc from a tail to a head, and the terms what a passage adds to that.
CircuitCut row_of(const Homecoming &homecoming, const Relay &relay, const Graph &graph) {
    // A node's class is the sum of its roles.
    constexpr int tail = 1;
    constexpr int head = 2;
    constexpr int class_count = 4;
    std::vector<ClassCut::Class> role(graph.node_count(), 0);
    for (int customer : homecoming.customers)
        role[customer] = tail | head;
    for (int depot = 0; depot < relay.depot_count; ++depot) {
        if (homecoming.depots[depot])
            role[depot] |= tail;
        else
            role[relay.end_of(depot)] |= head;
    }
    const auto counts = [](int from, int to) { return int((from & tail) && (to & head)); };

    auto table = std::make_shared<ClassCut>();
    for (int node = 0; node < graph.node_count(); ++node)
        if (role[node]) {
            table->nodes.push_back(node);
            table->classes.push_back(role[node]);
        }
    table->class_count = class_count;
    for (int from = 0; from < class_count; ++from)
        for (int to = 0; to < class_count; ++to)
            table->table.push_back(static_cast<std::int16_t>(counts(from, to)));
    table->rhs = static_cast<int>(homecoming.customers.size());
    table->out_shift = table->in_shift = std::vector<double>(class_count, 0);
    CutReader reader(graph);
    choose_sparse_form(*table, reader, true);

    CircuitCut cut = CircuitCut::of(table);
    for (auto [id, from, to, depot] : relay.passages) {
        const int in_two =
            counts(role[from], role[relay.end_of(depot)]) + counts(role[depot], role[to]);
        if (const int more = in_two - counts(role[from], role[to]); more > 0)
            cut.terms.push_back({id, -double(more)});
    }
    return cut;
}

} // namespace

CircuitRound RelaySeparator::separate(const Columns &columns, Values value, Values steady,
                                      Values length, const CycleEffort &effort,
                                      const Deadline &deadline) {
    if (columns.graph().node_count() != relay_.node_count)
        throw std::invalid_argument("the columns are of another relay");
    if (effort.tightens)
        throw std::invalid_argument("a relay's pool has cuts that do not hold for all cycles");
    CircuitRound round =
        CircuitSeparator::separate(columns, value, steady, length, effort, deadline);

    const Deadline timer;
    const Legs legs(relay_, columns, value);
    std::set<Homecoming> found;
    for (const Flags &group : groups_to_try(legs.busy_depots(), relay_.depot_count, random_)) {
        // Without a cut a whole point would be taken for a solution, so the first is waited for.
        if (!round.cuts.empty() && deadline.expired())
            break;
        for (Nodes &customers : legs.bottlenecks(group)) {
            const auto [homecoming, is_new] = found.insert({legs.senders(customers), customers});
            if (!is_new)
                continue;
            append(round.cuts, row_of(*homecoming, relay_, columns.graph()));
            // The table alone is a weaker cut, which zero-half cuts can build on.
            cycles_.remember({round.cuts.back()->on_arcs});
        }
    }
    round.tallies.push_back({"path-elimination", int(found.size()), timer.elapsed()});
    return round;
}

} // namespace steinercut
