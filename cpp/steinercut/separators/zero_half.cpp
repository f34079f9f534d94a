#include "steinercut/separators/zero_half.hpp"

#include "steinercut/graph/checked.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace steinercut {

namespace {

using Word = std::uint64_t;
constexpr int word_bits = 64;
/// A value or slack up to this costs a sum nothing.
constexpr double weightless = tolerances::lp_noise;
/// Each row in a sum counts as this much weight, since short sums give sparse cuts.
constexpr double length_penalty = 0.004;
/// The order of elimination varies by this share of a weight.
constexpr double jitter = 0.5;

/// Sums of rows as sets of items: the odd columns, and the rows taken. Items are bits, heaviest
/// first, and the last bit is the parity of the right side.
class Elimination {
  public:
    Elimination(std::span<const ParityRow> rows, Values column_value, std::mt19937 &random)
        : row_count_(static_cast<int>(rows.size())) {
        const std::vector<int> bit_of = number_items(rows, column_value, random);
        words_ = static_cast<int>(items_.size()) / word_bits + 1;
        bits_.assign(std::size_t(row_count_) * words_, 0);
        for (int row = 0; row < row_count_; ++row) {
            flip(row, bit_of[row]);
            for (int column : rows[row].odd_columns)
                if (bit_of[row_count_ + column] >= 0)
                    flip(row, bit_of[row_count_ + column]);
            if (rows[row].odd_rhs)
                flip(row, parity_bit());
        }
    }

    /// Leaves each item that can be cleared in one sum alone, heaviest items first.
    void eliminate() {
        for (int pivot = 0; pivot < row_count_; ++pivot) {
            const int bit = first_bit(pivot);
            if (bit >= weighty_count_)
                continue;
            for (int other = 0; other < row_count_; ++other)
                if (other != pivot && has(other, bit))
                    add(other, pivot, bit / word_bits);
        }
    }

    std::vector<OddSum> best_sums(double heaviest, int most) {
        const double hopeless = 2 * heaviest;
        std::vector<std::pair<double, int>> ranked;
        for (int sum = 0; sum < row_count_; ++sum)
            if (has(sum, parity_bit()))
                ranked.push_back({price(sum, -1, hopeless), sum});
        std::ranges::sort(ranked);
        ranked.resize(std::min<std::size_t>(ranked.size(), most));
        std::vector<OddSum> found;
        for (auto [cost, sum] : ranked) {
            if (cost >= hopeless)
                break;
            lighten(sum, cost);
            if (OddSum odd = spelt_out(sum); odd.weight < heaviest)
                found.push_back(std::move(odd));
        }
        return found;
    }

  private:
    struct Item {
        /// A row, or the number of rows plus a column.
        int source;
        double weight, priority;
    };

    /// Returns the bit of each row and then of each column, or -1 for a column that is not needed.
    std::vector<int> number_items(std::span<const ParityRow> rows, Values column_value,
                                  std::mt19937 &random) {
        std::vector<int> bit_of(row_count_ + column_value.size(), -1);
        std::uniform_real_distribution<double> noise(1, 1 + jitter);
        const auto add_item = [&](int source, double weight) {
            const bool weighty = weight > weightless;
            items_.push_back({source, weighty ? weight : 0, weighty ? weight * noise(random) : 0});
            weighty_count_ += weighty;
            bit_of[source] = 0;
        };
        for (int row = 0; row < row_count_; ++row) {
            add_item(row, rows[row].slack);
            for (int column : rows[row].odd_columns)
                if (bit_of[row_count_ + column] < 0 && column_value[column] > weightless)
                    add_item(row_count_ + column, column_value[column]);
        }
        std::ranges::stable_sort(items_, std::greater{}, &Item::priority);
        for (int bit = 0; bit < std::ssize(items_); ++bit) {
            bit_of[items_[bit].source] = bit;
            const bool is_row = items_[bit].source < row_count_;
            price_.push_back(items_[bit].weight + (is_row ? length_penalty : 0));
        }
        price_.push_back(0);
        return bit_of;
    }

    int parity_bit() const { return static_cast<int>(items_.size()); }
    Word *words_of(int sum) { return bits_.data() + std::size_t(sum) * words_; }
    const Word *words_of(int sum) const { return bits_.data() + std::size_t(sum) * words_; }
    bool has(int sum, int bit) const {
        return (words_of(sum)[bit / word_bits] >> (bit % word_bits)) & 1;
    }
    void flip(int sum, int bit) { words_of(sum)[bit / word_bits] ^= Word{1} << (bit % word_bits); }

    /// No sum is empty, since the rows taken tell any two apart.
    int first_bit(int sum) const {
        int word = 0;
        while (!words_of(sum)[word])
            ++word;
        return word * word_bits + std::countr_zero(words_of(sum)[word]);
    }

    void add(int sum, int other, int first_word) {
        Word *target = words_of(sum);
        const Word *source = words_of(other);
        for (int word = first_word, end = words_; word < end; ++word)
            target[word] ^= source[word];
    }

    /// The price of a sum, with `other` added unless that is -1. It stops counting at `enough`.
    double price(int sum, int other, double enough) const {
        double total = 0;
        for (int word = 0; word < words_; ++word) {
            Word set = words_of(sum)[word] ^ (other < 0 ? 0 : words_of(other)[word]);
            for (; set; set &= set - 1)
                if ((total += price_[word * word_bits + std::countr_zero(set)]) >= enough)
                    return enough;
        }
        return total;
    }

    /// Adds sums with an even right side for as long as that lowers the price.
    void lighten(int sum, double cost) {
        for (bool lighter = true; lighter;) {
            lighter = false;
            for (int other = 0; other < row_count_; ++other) {
                if (has(other, parity_bit()))
                    continue;
                if (const double tried = price(sum, other, cost); tried < cost - weightless) {
                    add(sum, other, 0);
                    cost = tried;
                    lighter = true;
                }
            }
        }
    }

    OddSum spelt_out(int sum) const {
        OddSum odd{{}, 0};
        for (int bit = 0; bit < parity_bit(); ++bit) {
            if (!has(sum, bit))
                continue;
            odd.weight += items_[bit].weight;
            if (items_[bit].source < row_count_)
                odd.rows.push_back(items_[bit].source);
        }
        return odd;
    }

    int row_count_, words_ = 0, weighty_count_ = 0;
    std::vector<Item> items_;
    std::vector<double> price_;
    std::vector<Word> bits_;
};

bool is_odd(double whole) { return std::fmod(whole, 2) != 0; }

/// Half the sum of some `>=` rows, with both sides rounded up.
Cut halved_sum(const Cuts &rows, const std::vector<int> &taken) {
    Cut cut;
    for (int row : taken) {
        cut.terms.insert(cut.terms.end(), rows[row].terms.begin(), rows[row].terms.end());
        cut.rhs += rows[row].rhs;
    }
    cut.normalise();
    for (Term &term : cut.terms)
        term.coefficient = std::ceil(term.coefficient / 2);
    cut.rhs = std::ceil(cut.rhs / 2);
    return cut;
}

} // namespace

std::vector<OddSum> light_odd_sums(std::span<const ParityRow> rows, Values column_value,
                                   double heaviest, int most, std::mt19937 &random) {
    Elimination elimination(rows, column_value, random);
    elimination.eliminate();
    return elimination.best_sums(heaviest, most);
}

Cuts zero_half_cuts(const Cuts &rows, Values point, unsigned seed, double tolerance) {
    for (const Cut &row : rows)
        for (const Term &term : row.terms)
            require(0 <= term.column && term.column < std::ssize(point), "a column has no value");
    Cuts near_tight;
    for (const Cut &row : rows)
        if (row.slack(point) < 1)
            near_tight.push_back(row);
    std::vector<std::vector<int>> odd_columns(near_tight.size());
    std::vector<ParityRow> parities;
    for (std::size_t index = 0; index < near_tight.size(); ++index) {
        const Cut &row = near_tight[index];
        for (auto [column, coefficient] : row.terms)
            if (is_odd(coefficient))
                odd_columns[index].push_back(column);
        parities.push_back({odd_columns[index], is_odd(row.rhs), row.slack(point)});
    }
    std::mt19937 random(seed);
    const int all = static_cast<int>(parities.size());
    Cuts cuts;
    for (const OddSum &sum : light_odd_sums(parities, point, 1, all, random)) {
        Cut cut = halved_sum(near_tight, sum.rows);
        cut.normalise();
        cut.violation = -cut.slack(point);
        if (cut.violation > tolerance)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
