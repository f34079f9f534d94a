#include "steinercut/fleet/all_routes.hpp"

#include "steinercut/fleet/scheduler.hpp"

#include <cstdint>
#include <map>

namespace steinercut {

namespace {
using JobSet = std::uint64_t;

JobSet only(int job) { return JobSet{1} << job; }

/// The beginning of a route.
struct Label {
    Progress progress;
    /// The most by which the load has exceeded that of the start, in each measure.
    Fleet::Load peak;
    Nodes jobs;

    /// Both have done the same jobs, so they have the same load aboard.
    bool beats(const Label &other) const {
        return progress.beats(other.progress) &&
               std::ranges::equal(peak, other.peak, std::less_equal());
    }
};

/// The beginnings that have done one set of jobs.
struct Bucket {
    /// What these jobs put aboard at the start, and by how much they have changed the load since.
    Fleet::Load at_start, change;
    std::vector<Label> labels;
};

class Lister {
  public:
    Lister(const Fleet &fleet, int kind, std::size_t &labels_left)
        : fleet_(fleet), kind_(kind), steps_(fleet, kind), labels_left_(labels_left),
          earlier_(fleet.job_count()), bundle_(fleet.job_count()) {
        for (const Fleet::Pair &pair : fleet.pairs)
            earlier_[pair.second] |= only(pair.first);
        for (int job = 0; job < fleet.job_count(); ++job)
            for (int other : fleet.bundle_of(job))
                bundle_[job] |= only(other);
    }

    /// False if the labels ran out.
    bool list(std::vector<Fleet::Route> &routes, const Deadline &deadline) {
        const Fleet::Load nothing(fleet_.measure_count());
        std::map<JobSet, Bucket> layer{{0, {nothing, nothing, {}}}};
        steps_.start(
            [&](const Progress &ready) { layer[0].labels.push_back({ready, nothing, {}}); });
        while (!layer.empty()) {
            std::map<JobSet, Bucket> next;
            for (const auto &[done, bucket] : layer) {
                deadline.throw_if_expired();
                finish(done, bucket, routes);
                for (int job = 0; job < fleet_.job_count(); ++job)
                    if (may_follow(done, job))
                        extend(bucket, job, done | only(job), next);
                if (labels_left_ == 0)
                    return false;
            }
            layer = std::move(next);
        }
        return true;
    }

  private:
    bool may_follow(JobSet done, int job) const {
        return !(done & only(job)) && !(earlier_[job] & ~done) && fleet_.kinds[kind_].may_do[job];
    }

    void finish(JobSet done, const Bucket &bucket, std::vector<Fleet::Route> &routes) const {
        const Label *best = nullptr;
        double least = infinity;
        for (const Label &label : bucket.labels) {
            const double cost = label.progress.cost + steps_.way_home(label.progress).cost;
            if (cost < least) {
                least = cost;
                best = &label;
            }
        }
        const auto is_whole = [&](int job) { return !(bundle_[job] & ~done); };
        if (done && best && std::ranges::all_of(best->jobs, is_whole))
            routes.push_back({kind_, best->jobs});
    }

    void extend(const Bucket &from, int job, JobSet done, std::map<JobSet, Bucket> &next) {
        const Bucket loaded = with_load_of(job, from);
        for (const Label &label : from.labels) {
            Fleet::Load peak = label.peak;
            bool fits = true;
            for (std::size_t measure = 0; measure < peak.size(); ++measure) {
                peak[measure] = std::max(peak[measure], loaded.change[measure]);
                // Later jobs can only add to the load of the start, and to the peak.
                fits &= loaded.at_start[measure] + peak[measure] <=
                        fleet_.kinds[kind_].capacity[measure];
            }
            if (!fits)
                continue;
            steps_.go_on(label.progress, job, [&](const Progress &progress, Leg, int) {
                Label longer{progress, peak, label.jobs};
                longer.jobs.push_back(job);
                add(std::move(longer), next.try_emplace(done, loaded).first->second.labels);
            });
        }
    }

    Bucket with_load_of(int job, const Bucket &from) const {
        Bucket loaded{from.at_start, from.change, {}};
        const Fleet::Job &own = fleet_.jobs[job];
        for (int measure = 0; measure < fleet_.measure_count(); ++measure) {
            loaded.at_start[measure] += own.delivery[measure];
            loaded.change[measure] += own.pickup[measure] - own.delivery[measure];
            for (int at : fleet_.pairs_of(job)) {
                const Fleet::Pair &pair = fleet_.pairs[at];
                loaded.change[measure] += (pair.first == job ? 1 : -1) * pair.load[measure];
            }
        }
        return loaded;
    }

    void add(Label label, std::vector<Label> &rivals) {
        labels_left_ -= labels_left_ > 0;
        if (std::ranges::any_of(rivals, [&](const Label &other) { return other.beats(label); }))
            return;
        std::erase_if(rivals, [&](const Label &other) { return label.beats(other); });
        rivals.push_back(std::move(label));
    }

    const Fleet &fleet_;
    const int kind_;
    const Steps steps_;
    std::size_t &labels_left_;
    std::vector<JobSet> earlier_, bundle_;
};
} // namespace

std::optional<std::vector<Fleet::Route>> all_routes(const Fleet &fleet, std::size_t most_labels,
                                                    const Deadline &deadline) {
    if (fleet.job_count() > most_listed_jobs)
        return std::nullopt;
    std::vector<Fleet::Route> routes;
    for (int kind = 0; kind < std::ssize(fleet.kinds); ++kind)
        if (!Lister(fleet, kind, most_labels).list(routes, deadline))
            return std::nullopt;
    return routes;
}

} // namespace steinercut
