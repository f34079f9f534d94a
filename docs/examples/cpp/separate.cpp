// Two triangles joined by too little: prints the violated connectivity cut.
#include <steinercut/separators/connectivity.hpp>

#include <iostream>

int main() {
    using namespace steinercut;
    const Graph graph(6, {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {2, 3}, {0, 5}});
    const std::vector<double> values = {1, 1, 1, 1, 1, 1, 0.25, 0.25};
    Cuts found = connectivity_cuts(graph, values, terminal_demands(Flags(6, 1)));
    for (const Cut &cut : best_cuts(std::move(found), Ranking::violation, 1)) {
        for (auto [edge, coefficient] : cut.terms)
            std::cout << "+ z" << edge << ' ';
        std::cout << ">= " << cut.rhs << '\n';
    }
}
