#include "steinercut/fleet/fleet.hpp"

#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"

namespace steinercut {

Fleet::Fleet(const LegTable &legs, std::vector<double> stays, std::vector<Job> jobs,
             std::vector<Pair> pairs, std::vector<Kind> kinds)
    : legs(legs), stays(std::move(stays)), jobs(std::move(jobs)), pairs(std::move(pairs)),
      kinds(std::move(kinds)), pairs_of_(job_count()), bundles_(job_count()), bundle_(job_count()),
      job_at_(legs.size(), -1), earlier_(job_count()) {
    for (int job = 0; job < job_count(); ++job)
        for (int station : this->jobs[job].stations)
            job_at_[station] = job;
    DisjointSets tied(job_count());
    Nodes waiting(job_count()), order;
    for (int at = 0; at < std::ssize(this->pairs); ++at) {
        const Pair &pair = this->pairs[at];
        pairs_of_[pair.first].push_back(at);
        pairs_of_[pair.second].push_back(at);
        tied.unite(pair.first, pair.second);
        ++waiting[pair.second];
        earlier_[pair.second].resize(job_count());
    }
    for (int job = 0; job < job_count(); ++job)
        if (waiting[job] == 0)
            order.push_back(job);
    for (std::size_t done = 0; done < order.size(); ++done) {
        const int job = order[done];
        bundle_[job] = tied.find(job);
        bundles_[bundle_[job]].push_back(job);
        for (int at : pairs_of_[job]) {
            const int later = this->pairs[at].second;
            if (later == job)
                continue;
            earlier_[later][job] = true;
            for (std::size_t other = 0; other < earlier_[job].size(); ++other)
                if (earlier_[job][other])
                    earlier_[later][other] = true;
            if (--waiting[later] == 0)
                order.push_back(later);
        }
    }
    require(std::ssize(order) == job_count(), "the pairs form a cycle");
}

} // namespace steinercut
