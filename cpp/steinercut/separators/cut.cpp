#include "steinercut/separators/cut.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace steinercut {

void Cut::normalise() {
    std::sort(terms.begin(), terms.end());
    std::size_t kept = 0;
    for (const Term term : terms) {
        if (kept > 0 && terms[kept - 1].column == term.column)
            terms[kept - 1].coefficient += term.coefficient;
        else
            terms[kept++] = term;
    }
    terms.resize(kept);
    std::erase_if(terms, [](const Term &term) { return term.coefficient == 0; });
}

std::vector<int> rank_cuts(Cuts &cuts, Ranking ranking, int limit) {
    std::vector<double> score;
    for (Cut &cut : cuts) {
        cut.normalise();
        double square = 0;
        for (const Term &term : cut.terms)
            square += term.coefficient * term.coefficient;
        const bool scaled = ranking == Ranking::efficacy && square > 0;
        score.push_back(scaled ? cut.violation / std::sqrt(square) : cut.violation);
    }
    std::vector<int> order(cuts.size());
    std::iota(order.begin(), order.end(), 0);
    const auto row = [&](int index) { return std::tie(cuts[index].rhs, cuts[index].terms); };
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return row(a) < row(b); });
    const auto same_row = [&](int a, int b) { return row(a) == row(b); };
    order.erase(std::unique(order.begin(), order.end(), same_row), order.end());
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return score[a] > score[b]; });
    if (std::ssize(order) > limit)
        order.resize(std::max(limit, 0));
    return order;
}

Cuts best_cuts(Cuts cuts, Ranking ranking, int limit) {
    Cuts best;
    for (int index : rank_cuts(cuts, ranking, limit))
        best.push_back(std::move(cuts[index]));
    return best;
}

} // namespace steinercut
