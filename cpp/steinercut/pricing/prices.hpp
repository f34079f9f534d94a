#pragma once

#include "steinercut/pricing/rows.hpp"
#include "steinercut/pricing/tally.hpp"

#include <bit>

namespace steinercut {

/// What dual values add to the cost of a walk, which gives its reduced cost.
class Prices {
  public:
    static constexpr int most_words = 8;
    static constexpr int most_cuts = most_words * word_bits;

    /// There is a dual value for each job and then for each row. That of a rank-1 row is not
    /// positive. The fleet must outlive the prices.
    Prices(const Fleet &fleet, std::span<const MasterRow *const> rows, Values duals);

    void charge(const LegRow &row, double dual);
    void charge(const RankOneRow &row, double dual);

    /// Half of a job's dual value is on the leg to it, and half on the leg from it.
    double of_leg(int kind, int tail, int head) const {
        double price = of_tail_[tail] + of_head_[head] + of_pair_[tail * of_tail_.size() + head];
        for (const auto &[row, dual] : of_kind_[kind])
            price -= dual * row.weight(tail, head);
        return price;
    }
    double reduced_cost(const WalkColumns::Column &column) const;

    /// The largest dual value, which says how much rounding a price may have.
    double size() const { return size_; }

    /// The words that a tally needs.
    int word_count() const { return (std::ssize(penalties_) + word_bits - 1) / word_bits; }

    /// The sum of the penalties of these cuts.
    double penalty(Word cuts, int word) const {
        double sum = 0;
        for (; cuts; cuts &= cuts - 1)
            sum += penalties_[word * word_bits + std::countr_zero(cuts)];
        return sum;
    }
    const double *penalties() const { return penalties_.data(); }

    /// Adds a job's shares to a tally, and returns the penalties that fall due.
    template <int Words> double gather(Tally<Words> &tally, int job) const {
        double due = 0;
        for (int word = 0; word < Words; ++word) {
            due += penalty(tally.overflow(shares_[job], word), word);
            tally.add(shares_[job], word, thirds_[word]);
        }
        return due;
    }

    using CutSet = std::array<Word, most_words>;
    /// The cuts that a walk remembers on a leg between these jobs, of which either may be -1.
    const CutSet &remembered(int job, int next) const {
        const bool is_link = job >= 0 && next >= 0 && !link_of_.empty();
        return remembered_[is_link ? link_of_[std::size_t(job) * shares_.size() + next] : 0];
    }

    template <int Words> static void forget(Tally<Words> &tally, const CutSet &remembered) {
        for (int word = 0; word < Words; ++word) {
            tally.some[word] &= remembered[word];
            tally.much[word] &= remembered[word];
        }
    }

  private:
    template <int Words> double penalties_of(const WalkColumns::Column &column) const;

    const Fleet &fleet_;
    double size_ = 0;
    std::vector<double> of_tail_, of_head_, of_pair_;
    std::vector<std::vector<std::pair<LegRow, double>>> of_kind_;
    std::vector<double> penalties_;
    std::vector<Tally<most_words>> shares_;
    CutSet thirds_{};
    /// For each two jobs, a position in `remembered_`. The first stands for all that are no link.
    Nodes link_of_;
    std::vector<CutSet> remembered_{{}};
};

} // namespace steinercut
