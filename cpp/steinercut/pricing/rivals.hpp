#pragma once

#include "steinercut/pricing/budget.hpp"
#include "steinercut/pricing/course.hpp"

namespace steinercut {

/// The arrivals at one vertex that a new one has to be compared with.
///
/// A label beats another if it has the same open pairs, has used and remembers no more, and is
/// cheaper by the penalties of all cuts in which it has gathered more. Whatever may follow the
/// other may then follow it, and it pays each such penalty at most once more often.
template <class Shape> class Rivals {
  public:
    using Label = WalkLabel<Shape>;

    explicit Rivals(double second_limit)
        : classes_per_use_(second_limit > 0 ? class_count / second_limit : 0) {
        ceilings_.fill(infinity);
    }

    static bool is_before(const Label &one, const Label &other) {
        if constexpr (Shape::splits_by_pairs)
            if (one.open != other.open)
                return one.open < other.open;
        return one.cost < other.cost;
    }

    /// Whether one of the earlier levels beats the label. `work` grows by one for each comparison.
    bool is_beaten_from_below(const Label &label, const Prices &prices, long &work) const {
        return any_beats<false>(below_, label, prices, work);
    }

    /// Keeps those of the labels, which are in order, that none of this level beats.
    void admit(std::vector<Label> &labels, std::size_t most, const Prices &prices, Budget &budget) {
        std::size_t kept = 0;
        long &work = budget.work;
        for (const Label &label : labels) {
            budget.check();
            if (kept == most)
                break;
            if (!any_beats<true>(level_, label, prices, work) &&
                !any_beats<true>(std::span(labels).first(kept), label, prices, work))
                labels[kept++] = label;
        }
        labels.resize(kept);
        merge(level_, labels);
    }

    /// All later labels use more of the first resource, so it need no longer be compared.
    void end_level(const Prices &prices, Budget &budget) {
        if (level_.empty())
            return;
        std::erase_if(below_, [&](const Label &label) {
            budget.check();
            return any_beats<false>(level_, label, prices, budget.work);
        });
        for (const Label &label : level_)
            lower_ceilings(label, prices);
        merge(below_, level_);
        level_.clear();
    }

    /// Every label of a later level is beaten if it costs so much, and has used at least this of
    /// the second resource.
    double ceiling(double second_use) const { return ceilings_[class_of(second_use)]; }

    /// A label that costs so much is not among the `count` cheapest. This ignores open pairs.
    double rank_ceiling(std::size_t count) const {
        const auto cost_at = [&](const std::vector<Label> &labels) {
            return labels.size() < count ? infinity : labels[count - 1].cost;
        };
        return Shape::splits_by_pairs ? infinity : std::min(cost_at(below_), cost_at(level_));
    }

  private:
    static void merge(std::vector<Label> &labels, const std::vector<Label> &more) {
        std::size_t old = labels.size();
        labels.resize(old + more.size());
        for (std::size_t left = more.size(); left > 0;) {
            const std::size_t place = old + left - 1;
            const bool takes_old = old > 0 && is_before(more[left - 1], labels[old - 1]);
            labels[place] = takes_old ? labels[--old] : more[--left];
        }
    }

    /// A label that remembers nothing beats all that have used more, whatever they have gathered,
    /// if they are dearer by the penalties of all its cuts.
    void lower_ceilings(const Label &label, const Prices &prices) {
        const auto is_used = [](double use) { return use > 0; };
        if (Shape::splits_by_pairs || label.open != decltype(label.open){} || label.memory ||
            std::any_of(label.use.begin() + 2, label.use.end(), is_used))
            return;
        double cost = label.cost;
        for (int word = 0; word < Shape::cut_words; ++word)
            cost += prices.penalty(label.tally.some[word], word);
        const int first = label.use[1] > 0 ? class_of(label.use[1]) + 1 : 0;
        for (int at = first; at < std::ssize(ceilings_) && cost < ceilings_[at]; ++at)
            ceilings_[at] = cost;
    }

    int class_of(double second_use) const {
        return static_cast<int>(second_use * classes_per_use_);
    }

    template <bool ComparesFirstUse>
    static bool any_beats(std::span<const Label> rivals, const Label &label, const Prices &prices,
                          long &work) {
        if constexpr (Shape::nests)
            return any_nested_beats<ComparesFirstUse>(rivals, label, prices, work);
        auto first = rivals.begin();
        if constexpr (Shape::splits_by_pairs)
            first = std::ranges::lower_bound(rivals, label.open, {}, &Label::open);
        auto rival = first;
        bool is_beaten = false;
        for (; rival != rivals.end() && !is_before(label, *rival) && !is_beaten; ++rival)
            is_beaten = beats<ComparesFirstUse>(*rival, label, prices.penalties());
        work += rival - first + 1;
        return is_beaten;
    }

    /// The cheapest rivals have opened most, so the dearest are tried first.
    template <bool ComparesFirstUse>
    static bool any_nested_beats(std::span<const Label> rivals, const Label &label,
                                 const Prices &prices, long &work) {
        const auto end = std::ranges::upper_bound(rivals, label.cost, {}, &Label::cost);
        auto rival = end;
        bool is_beaten = false;
        while (rival != rivals.begin() && !is_beaten) {
            --rival;
            is_beaten = is_nested(*rival, label) &&
                        beats<ComparesFirstUse>(*rival, label, prices.penalties());
        }
        work += (end - rival) / 2 + 8;
        return is_beaten;
    }

    static bool is_nested(const Label &one, const Label &other) {
        Word further = 0;
        for (int word = 0; word < Shape::pair_words; ++word)
            further |= one.open[word] & ~other.open[word];
        return !further;
    }

    /// The first is no dearer, and its open pairs are no obstacle.
    template <bool ComparesFirstUse>
    static bool beats(const Label &one, const Label &other, const double *penalties) {
        bool has_more = one.memory & ~other.memory;
        for (int at = ComparesFirstUse ? 0 : 1; at < Shape::resources; ++at)
            has_more |= one.use[at] > other.use[at];
        if (has_more)
            return false;
        double lead = other.cost - one.cost;
        for (int word = 0; word < Shape::cut_words; ++word)
            for (Word cuts = one.tally.excess(other.tally, word); cuts; cuts &= cuts - 1) {
                lead -= penalties[word * word_bits + std::countr_zero(cuts)];
                if (lead < 0)
                    return false;
            }
        return true;
    }

    /// Those of the earlier levels and those of the present one, each in order.
    std::vector<Label> below_, level_;
    static constexpr int class_count = 32;
    double classes_per_use_;
    /// For each class of use of the second resource. They never rise.
    std::array<double, class_count + 1> ceilings_;
};

} // namespace steinercut
