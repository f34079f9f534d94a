#include "steinercut/dp/table.hpp"

#include "steinercut/dp/join_layout.hpp"
#include "steinercut/dp/state_set.hpp"

#include <cmath>

namespace steinercut {

namespace {

using namespace joining;

constexpr double pairs_per_state = 64;

class Joiner {
  public:
    Joiner(const Table &left, const Table &right, const Layout &layout, const RowLayout &rows,
           double most_excess)
        : layout_(layout), rows_(rows),
          left_(left, layout, rows, &RowLayout::Place::left, most_excess - right.least_excess()),
          right_(right, layout, rows, &RowLayout::Place::right, most_excess - left.least_excess()) {
        const auto leaving_odd = [&](const Side::Part &part) { return part.odd & ~layout.kept; };
        for (auto first = left_.parts.begin(); first != left_.parts.end();) {
            const Group group{
                std::ranges::equal_range(left_.parts, leaving_odd(*first), {}, leaving_odd),
                std::ranges::equal_range(right_.parts, leaving_odd(*first), {}, leaving_odd)};
            groups_.push_back(group);
            first += std::ssize(group.left);
        }
    }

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
                    if (++tried % 65536 == 0 && deadline.expired())
                        return;
                    if (layout_.terminals & ~layout_.kept & ~(a.used | b.used) ||
                        a.openings + b.openings > most_openings)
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
    struct Group {
        std::span<const Side::Part> left, right;
    };

    double joint_excess(const Side::Part &a, const Side::Part &b) const {
        const std::size_t count = rows_.shared.size();
        const auto *in_a = left_.shared_activity.data() + (&a - left_.parts.data()) * count;
        const auto *in_b = right_.shared_activity.data() + (&b - right_.parts.data()) * count;
        double excess = a.own_excess + b.own_excess;
        for (std::size_t row = 0; row < count; ++row)
            excess += rows_.shared[row].excess(std::min(in_a[row] + in_b[row], most_activity));
        return excess;
    }

    // False if a component loses its last boundary node before it is complete.
    bool connect(const Side::Part &a, const Side::Part &b, TagIndex &index_of,
                 Signature &signature) const {
        std::array<Mask, 64> joined;
        int count = a.component_count;
        std::copy_n(left_.components.data() + a.first_component, count, joined.begin());
        for (int index = 0; index < b.component_count; ++index) {
            const Mask added = right_.components[b.first_component + index];
            Mask merged = added;
            int apart = 0;
            for (int other = 0; other < count; ++other) {
                const Mask component = joined[other];
                const bool touches = component & added & node_bits;
                const Mask taken = touches ? component : 0;
                merged = (merged | taken) ^ (merged & taken & barrier_parities);
                joined[apart] = component;
                apart += !touches;
            }
            joined[apart] = merged;
            count = apart + 1;
        }
        Tags tags{};
        bool tagged = false;
        for (int index = 0; index < count; ++index) {
            Mask members = joined[index] & layout_.kept;
            const Mask tag = joined[index] & ~node_bits;
            if (!members && tag != anchored)
                return false;
            if (!members || (!tag && !(members & (members - 1)) && (members & layout_.terminals)))
                continue;
            tags[std::countr_zero(members)] = static_cast<std::uint16_t>(tag >> tag_shift);
            tagged |= tag != 0;
            for (const int label = std::countr_zero(members) + 1; members; members &= members - 1)
                signature.set_label(std::countr_zero(members), label);
        }
        signature.odd = static_cast<std::uint32_t>(a.odd ^ b.odd) | (a.openings + b.openings)
                                                                        << count_shift;
        signature.tags = tagged ? index_of.number(tags) : 0;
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
        const auto *in_left = left.activity.data() + state.origin.left * left.open_rows.size();
        const auto *in_right = right.activity.data() + state.origin.right * right.open_rows.size();
        for (auto [i, j] : rows.open_places)
            table.activity.push_back(static_cast<std::uint8_t>(
                std::min((i < 0 ? 0 : in_left[i]) + (j < 0 ? 0 : in_right[j]), most_activity)));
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
        double low = left.least_excess() + right.least_excess();
        double high =
            std::min(limits.excess, left.states.back().excess + right.states.back().excess);
        for (int step = 0; step < 12; ++step)
            (joiner.pairs_within((low + high) / 2) > most_pairs ? high : low) = (low + high) / 2;
        limits.excess = table.dropped_excess = low;
        if (joiner.pairs_within(low) > 4 * most_pairs)
            return table;
    }
    joiner.fill(table, limits, std::max(rules.most_openings, 0), deadline);
    std::ranges::sort(table.states, {}, &State::excess);
    record_activity(table, left, right, rows);
    return table;
}

} // namespace steinercut
