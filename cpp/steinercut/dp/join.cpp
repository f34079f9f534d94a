#include "steinercut/dp/join_layout.hpp"
#include "steinercut/dp/state_set.hpp"
#include "steinercut/dp/table.hpp"

#include <cmath>

namespace steinercut {

namespace {

using namespace joining;

/// A join tries this many pairs for each state that it may keep, so that time follows table size.
constexpr double pairs_per_state = 64;
/// Halvings in the search for the excess that admits so many pairs; it need not be exact.
constexpr int bisections = 12;
/// Ties in excess can admit many more. Past this factor the join gives up.
constexpr double most_overshoot = 4;
/// A pair takes nanoseconds, less than a look at the clock.
constexpr std::size_t pairs_per_clock_check = 65536;

/// The components of two parts together.
struct Components {
    std::array<Mask, 2 * Decomposition::widest + 1> list;
    int count;

    /// Merges a component with all that share a node with it.
    void add(Mask added) {
        Mask merged = added;
        int apart = 0;
        // This is the program's innermost loop. It has no branch, since none could be predicted:
        // each component is copied down, and overwritten next if it was merged.
        for (int index = 0; index < count; ++index) {
            const Mask component = list[index];
            const bool touches = (component & added & node_bits) != 0;
            merged = united(merged, touches ? component : 0);
            list[apart] = component;
            apart += touches ? 0 : 1;
        }
        list[apart] = merged;
        count = apart + 1;
    }
};

class Joiner {
  public:
    Joiner(const Table &left, const Table &right, const Layout &layout, const RowLayout &rows,
           double most_excess)
        : layout_(layout), rows_(rows),
          left_(left, layout, rows, &RowLayout::Place::left, most_excess - right.least_excess()),
          right_(right, layout, rows, &RowLayout::Place::right, most_excess - left.least_excess()) {
        const auto leaving_odd = [&](const Side::Part &part) { return layout.leaving(part.odd); };
        for (auto first = left_.parts.begin(); first != left_.parts.end();) {
            const auto alike = [&](const std::vector<Side::Part> &parts) {
                const auto odd = leaving_odd(*first);
                return std::span(std::ranges::lower_bound(parts, odd, {}, leaving_odd),
                                 std::ranges::upper_bound(parts, odd, {}, leaving_odd));
            };
            const Group group{alike(left_.parts), alike(right_.parts)};
            groups_.push_back(group);
            first += std::ssize(group.left);
        }
    }

    /// How many pairs of matching parities have excesses that add up to at most `excess`.
    double pairs_within(double excess) const {
        double pairs = 0;
        for (auto [left, right] : groups_) {
            std::size_t count = right.size();
            for (const Side::Part &part : left) {
                while (count > 0 && part.excess + right[count - 1].excess > excess)
                    --count;
                pairs += static_cast<double>(count);
            }
        }
        return pairs;
    }

    /// Nearly the greatest excess from `low` to `high` with at most `most_pairs` within it, or
    /// `low`.
    double affordable_excess(double low, double high, double most_pairs) const {
        for (int step = 0; step < bisections; ++step) {
            const double middle = (low + high) / 2;
            if (pairs_within(middle) > most_pairs)
                high = middle;
            else
                low = middle;
        }
        return low;
    }

    /// Gives the table the joint states within the limits. It never holds more than half as many
    /// again: once it does, the worst go, and so does every later state that is no better.
    void fill(Table &table, JoinLimits limits, int most_openings, const Deadline &deadline) const {
        StateSet found;
        TagIndex tags(table.tags);
        const auto trim = [&] {
            table.dropped_excess = found.trim(limits.states, tags);
            limits.excess = std::nextafter(table.dropped_excess, -infinity);
        };
        const std::size_t most_held = limits.states + limits.states / 2;
        std::size_t tried = 0;
        for (auto [left, right] : groups_)
            for (const Side::Part &a : left)
                for (const Side::Part &b : right) {
                    if (a.excess + b.excess > limits.excess)
                        break;
                    if (++tried % pairs_per_clock_check == 0 && deadline.expired())
                        return;
                    if (misses_terminal(a, b) || a.openings + b.openings > most_openings)
                        continue;
                    State state{{}, a.cost + b.cost, joint_excess(a, b), {a.state, b.state}};
                    if (state.excess <= limits.excess && connect(a, b, tags, state.signature))
                        found.offer(state);
                    if (found.states.size() > most_held)
                        trim();
                }
        if (found.states.size() > limits.states)
            trim();
        table.states = std::move(found.states);
        table.states.shrink_to_fit();
    }

  private:
    /// The parts of both sides that have the same parities at the nodes that leave.
    struct Group {
        std::span<const Side::Part> left, right;
    };

    /// Whether a terminal leaves the boundary without being joined to anything.
    bool misses_terminal(const Side::Part &a, const Side::Part &b) const {
        const Mask unused = ~(a.used | b.used);
        return (layout_.leaving(layout_.terminals) & unused) != 0;
    }

    double joint_excess(const Side::Part &a, const Side::Part &b) const {
        const std::size_t count = rows_.shared.size();
        const std::uint8_t *in_a = left_.activity_of(a, count);
        const std::uint8_t *in_b = right_.activity_of(b, count);
        double excess = a.own_excess + b.own_excess;
        for (std::size_t row = 0; row < count; ++row)
            excess += rows_.shared[row].excess(capped_activity(in_a[row] + in_b[row]));
        return excess;
    }

    /// Fills in the signature of the two parts together. False if a component loses its last
    /// boundary node before it is complete.
    bool connect(const Side::Part &a, const Side::Part &b, TagIndex &index_of,
                 Signature &signature) const {
        Components joined;
        joined.count = a.component_count;
        std::copy_n(left_.components.data() + a.first_component, joined.count, joined.list.begin());
        for (int index = 0; index < b.component_count; ++index)
            joined.add(right_.components[b.first_component + index]);

        Tags tags{};
        bool tagged = false;
        for (int index = 0; index < joined.count; ++index) {
            const Mask members = joined.list[index] & layout_.kept;
            const Mask tag = joined.list[index] & ~node_bits;
            if (members == 0) {
                // Complete means that it meets a depot, and each barrier an even number of times.
                if (tag != depot_bit)
                    return false;
                continue;
            }
            // A terminal on its own must still be reached, just like one with no edges yet. Giving
            // both label zero lets the cheaper stand for the two.
            if (tag == 0 && without_first(members) == 0 && (members & layout_.terminals) != 0)
                continue;
            const int first = first_member(members);
            tags[first] = static_cast<Tag>(tag >> tag_shift);
            tagged |= tag != 0;
            for (Mask rest = members; rest != 0; rest = without_first(rest))
                signature.set_label(first_member(rest), Signature::label_from(first));
        }
        // The parts are of one group, so the parities of the nodes that leave cancel.
        signature.set_counts(static_cast<std::uint32_t>(a.odd ^ b.odd), a.openings + b.openings);
        signature.set_tags(tagged ? index_of.number(tags) : 0);
        return true;
    }

    const Layout &layout_;
    const RowLayout &rows_;
    Side left_, right_;
    std::vector<Group> groups_;
};

void record_activity(Table &table, const Table &left, const Table &right, const RowLayout &rows) {
    table.open_rows = rows.open;
    table.activity.reserve(table.states.size() * rows.open.size());
    for (const State &state : table.states) {
        const std::uint8_t *in_left = left.activity_of(state.origin.left);
        const std::uint8_t *in_right = right.activity_of(state.origin.right);
        for (RowLayout::Place place : rows.open_places) {
            const int from_left = place.left < 0 ? 0 : in_left[place.left];
            const int from_right = place.right < 0 ? 0 : in_right[place.right];
            table.activity.push_back(capped_activity(from_left + from_right));
        }
    }
}

} // namespace

Table join_tables(const Table &left, const Table &right, const Nodes &boundary,
                  const WalkRules &rules, const DualBound &duals, JoinLimits limits,
                  const Deadline &deadline) {
    const Layout layout(left, right, boundary, rules.terminal);
    const RowLayout rows(left, right, duals);
    const Joiner joiner(left, right, layout, rows, limits.excess);
    Table table;
    table.boundary = boundary;

    const double most_pairs = pairs_per_state * static_cast<double>(limits.states);
    if (joiner.pairs_within(limits.excess) > most_pairs) {
        const double least = left.least_excess() + right.least_excess();
        const double greatest = left.states.back().excess + right.states.back().excess;
        limits.excess =
            joiner.affordable_excess(least, std::min(limits.excess, greatest), most_pairs);
        table.dropped_excess = limits.excess;
        if (joiner.pairs_within(limits.excess) > most_overshoot * most_pairs)
            return table;
    }
    // Openings that are not counted stay at zero.
    joiner.fill(table, limits, std::max(rules.most_openings, 0), deadline);
    std::ranges::sort(table.states, {}, &State::excess);
    record_activity(table, left, right, rows);
    return table;
}

} // namespace steinercut
