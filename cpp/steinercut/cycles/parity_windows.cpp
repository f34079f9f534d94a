#include "steinercut/cycles/parity_windows.hpp"

#include "steinercut/separators/zero_half.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace steinercut {

namespace {

/// A sum this heavy gives a cut that is violated by too little to be worth a row.
constexpr double heaviest_sum = 0.96;
/// Slacks within one step of each other count as equal when rows are put in order.
constexpr double slack_step = 0.05;

class Windows {
  public:
    Windows(std::span<const LocalRow> rows, const std::vector<Nodes> &neighbours)
        : rows_(rows), neighbours_(neighbours), by_rank_(rows.size()), ranks_at_(neighbours.size()),
          is_inside_(neighbours.size(), 0) {
        std::iota(by_rank_.begin(), by_rank_.end(), 0);
        std::ranges::stable_sort(by_rank_, {}, [&](int row) {
            return std::pair(std::floor(rows[row].slack / slack_step), rows[row].nodes.size());
        });
        for (int rank = 0; rank < std::ssize(rows); ++rank)
            ranks_at_[rows[by_rank_[rank]].nodes.front()].push_back(rank);
    }

    /// The tightest and smallest rows of a window, in that order.
    std::vector<int> rows_around(int centre, int size, int most_rows, std::mt19937 &random) {
        const Nodes window = grown(centre, size, random);
        const auto is_inside = [&](int node) { return is_inside_[node] != 0; };
        std::vector<int> within;
        for (int node : window)
            for (int rank : ranks_at_[node])
                if (std::ranges::all_of(rows_[by_rank_[rank]].nodes, is_inside))
                    within.push_back(rank);
        for (int node : window)
            is_inside_[node] = 0;
        std::ranges::sort(within);
        within.resize(std::min<std::size_t>(within.size(), most_rows));
        for (int &rank : within)
            rank = by_rank_[rank];
        return within;
    }

  private:
    /// Marks the nodes around the centre, in a roughly breadth-first order.
    Nodes grown(int centre, int size, std::mt19937 &random) {
        Nodes window{centre};
        is_inside_[centre] = 1;
        for (std::size_t next = 0; next < window.size() && std::ssize(window) < size; ++next) {
            const std::size_t waiting = window.size() - next;
            std::swap(window[next], window[next + random() % (1 + waiting / 2)]);
            for (int node : neighbours_[window[next]])
                if (!std::exchange(is_inside_[node], 1))
                    window.push_back(node);
        }
        return window;
    }

    std::span<const LocalRow> rows_;
    const std::vector<Nodes> &neighbours_;
    std::vector<int> by_rank_;
    /// Each row's rank is listed at its first node.
    std::vector<std::vector<int>> ranks_at_;
    Flags is_inside_;
};

} // namespace

std::vector<std::vector<int>> odd_sums_in_windows(std::span<const LocalRow> rows,
                                                  Values column_value, const Nodes &centres,
                                                  const std::vector<Nodes> &neighbours,
                                                  const ParityEffort &effort, std::mt19937 &random,
                                                  const Deadline &deadline) {
    Windows windows(rows, neighbours);
    const double count = static_cast<double>(centres.size());
    const double largest = std::clamp<double>(2 * count, effort.fewest_ends, effort.most_ends);
    std::uniform_real_distribution<double> log_size(std::log(effort.fewest_ends),
                                                    std::log(largest));
    std::vector<std::vector<int>> sums;
    std::set<std::vector<int>> seen;
    for (int done = 0; done < effort.windows_per_end * count && !deadline.expired(); ++done) {
        const int centre = centres[random() % centres.size()];
        const int size = static_cast<int>(std::exp(log_size(random)));
        const std::vector<int> within = windows.rows_around(centre, size, effort.most_rows, random);
        std::vector<ParityRow> parities;
        for (int row : within)
            parities.push_back({rows[row].odd_columns, rows[row].odd_rhs, rows[row].slack});
        for (OddSum &sum :
             light_odd_sums(parities, column_value, heaviest_sum, effort.cuts_per_window, random)) {
            for (int &row : sum.rows)
                row = within[row];
            std::ranges::sort(sum.rows);
            if (seen.insert(sum.rows).second)
                sums.push_back(std::move(sum.rows));
        }
    }
    return sums;
}

} // namespace steinercut
