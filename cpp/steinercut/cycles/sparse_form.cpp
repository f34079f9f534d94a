#include "steinercut/cycles/sparse_form.hpp"

#include <algorithm>

namespace steinercut {

namespace {

constexpr int passes = 2;

/// The arcs from one class to another.
struct Block {
    int from, to, arcs;
};

/// Finds the value with the most votes among a few.
class Ballot {
  public:
    void vote(double value, int votes) {
        const auto known = std::ranges::find(tally_, value, &std::pair<double, int>::first);
        if (known == tally_.end())
            tally_.push_back({value, votes});
        else
            known->second += votes;
    }

    /// `standing` wins ties. The ballot starts afresh.
    double winner(double standing) {
        std::pair<double, int> best{standing, 0};
        for (auto entry : tally_)
            if (entry.second > best.second ||
                (entry.second == best.second && entry.first == standing))
                best = entry;
        tally_.clear();
        return best.first;
    }

  private:
    std::vector<std::pair<double, int>> tally_;
};

class Sparsifier {
  public:
    Sparsifier(ClassCut &cut, CutReader &reader, bool directed)
        : cut_(cut), directed_(directed), blocks_at_(cut.class_count) {
        const int count = cut.class_count;
        std::vector<int> arcs(count * count, 0);
        reader.for_arcs(cut, [&](int, int from, int to) { ++arcs[from * count + to]; });
        for (int pair = 0; pair < count * count; ++pair) {
            if (!arcs[pair])
                continue;
            const Block block{pair / count, pair % count, arcs[pair]};
            blocks_.push_back(block);
            blocks_at_[block.from].push_back(block);
            if (block.to != block.from)
                blocks_at_[block.to].push_back(block);
        }
    }

    /// Starts with these shares of each class's own coefficient as its shifts; returns the entries.
    int descend_from(double out_share, double in_share) {
        for (int group = 1; group < cut_.class_count; ++group) {
            cut_.out_shift[group] = out_share * cut_.at(group, group);
            cut_.in_shift[group] = in_share * cut_.at(group, group);
        }
        for (int pass = 0; pass < passes; ++pass)
            for (int group = 1; group < cut_.class_count; ++group)
                directed_ ? shift_arcs_of(group) : shift_edges_of(group);
        int entries = 0;
        for (auto [from, to, arcs] : blocks_)
            entries += cut_.shifted(from, to) != 0 ? arcs : 0;
        return entries;
    }

  private:
    // Each block votes for the shift that would make it vanish.
    void shift_arcs_of(int group) {
        for (auto [from, to, arcs] : blocks_at_[group])
            if (from == group)
                ballot_.vote(cut_.at(from, to) - cut_.in_shift[to], arcs);
        cut_.out_shift[group] = ballot_.winner(cut_.out_shift[group]);
        for (auto [from, to, arcs] : blocks_at_[group])
            if (to == group)
                ballot_.vote(cut_.at(from, to) - cut_.out_shift[from], arcs);
        cut_.in_shift[group] = ballot_.winner(cut_.in_shift[group]);
    }

    void shift_edges_of(int group) {
        for (auto [from, to, arcs] : blocks_at_[group]) {
            const int other = from == group ? to : from;
            const double whole = cut_.at(from, to);
            ballot_.vote(other == group ? whole / 2 : whole - cut_.out_shift[other], arcs);
        }
        cut_.out_shift[group] = cut_.in_shift[group] = ballot_.winner(cut_.out_shift[group]);
    }

    ClassCut &cut_;
    bool directed_;
    std::vector<Block> blocks_;
    std::vector<std::vector<Block>> blocks_at_;
    Ballot ballot_;
};

} // namespace

// Small classes are best left as they are, and large ones written by their boundaries.
int choose_sparse_form(ClassCut &cut, CutReader &reader, bool directed) {
    using Shares = std::vector<std::pair<double, double>>;
    static const Shares on_arcs{{0, 0}, {1, 0}, {0, 1}}, on_edges{{0, 0}, {0.5, 0.5}};
    Sparsifier sparsifier(cut, reader, directed);
    int fewest = std::numeric_limits<int>::max();
    std::vector<double> best_out, best_in;
    for (auto [out_share, in_share] : directed ? on_arcs : on_edges)
        if (const int entries = sparsifier.descend_from(out_share, in_share); entries < fewest) {
            fewest = entries;
            best_out = cut.out_shift;
            best_in = cut.in_shift;
        }
    cut.out_shift = std::move(best_out);
    cut.in_shift = std::move(best_in);
    return fewest;
}

} // namespace steinercut
