#include "schedule/probation.h"

#include <fmt/format.h>

#include "store/symptoms.h"

namespace localsmt::batch {
namespace {

constexpr double kAtOnceSeconds = 2;
// Fewer files than this may all be broken.
constexpr std::size_t kFewestInstances = 8;
constexpr std::size_t kRunsBeforePause = 40;
// A sound solver with long runs and many ranks pays the first of these, once.
constexpr double kPauseSeconds = 0.5;
constexpr double kPauseAfterFailureSeconds = 5;

}  // namespace

Probation::Probation(const std::vector<PlannedRun>& pending, const Campaign& campaign) {
  std::map<std::uint32_t, std::set<std::uint32_t>> instances;
  std::map<std::uint32_t, std::size_t> runs;
  for (std::size_t place = 0; place < pending.size(); ++place) {
    const PlannedRun& run = pending[place];
    if (++runs[run.solver] <= kRunsBeforePause) candidates_[run.solver].last_free_place = place;
    std::set<std::uint32_t>& seen = instances[run.solver];
    if (seen.size() < kTrials && seen.insert(run.instance).second) {
      candidates_[run.solver].trials.emplace(run.instance, run.seed);
    }
  }
  for (const RunRecord& run : campaign.cut_short) candidates_.erase(run.solver);
  for (const RunRecord& run : campaign.runs) {
    if (!candidates_.contains(run.solver)) continue;
    if (!is_failure(run.result)) candidates_.erase(run.solver);
    if (instances[run.solver].size() < kTrials) instances[run.solver].insert(run.instance);
  }
  std::erase_if(candidates_, [&](const auto& entry) { return instances[entry.first].size() < kFewestInstances; });
}

bool Probation::admits(std::size_t place, std::uint32_t solver, double now_s) {
  const auto found = candidates_.find(solver);
  if (found == candidates_.end() || place <= found->second.last_free_place) return true;
  Candidate& candidate = found->second;
  if (!candidate.paused_s) candidate.paused_s = now_s;
  return now_s > *candidate.paused_s + (candidate.kind.empty() ? kPauseSeconds : kPauseAfterFailureSeconds);
}

bool Probation::note(const RunRecord& run) {
  const auto found = candidates_.find(run.solver);
  if (found == candidates_.end()) return false;
  Candidate& candidate = found->second;
  const std::string kind = fmt::format("{} {}", to_string(run.result), failure_kind(run));
  if (candidate.kind.empty()) candidate.kind = kind;
  if (!is_failure(run.result) || run.wall_s > kAtOnceSeconds || kind != candidate.kind) {
    candidates_.erase(found);
    return false;
  }
  return candidate.trials.erase({run.instance, run.seed}) > 0 && candidate.trials.empty();
}

void order_trials_first(std::vector<PlannedRun>& runs) {
  struct Start {
    std::set<std::uint32_t> instances;
    std::vector<std::size_t> places;
    std::vector<PlannedRun> trials;
    std::vector<PlannedRun> others;
  };
  std::map<std::uint32_t, Start> starts;
  for (std::size_t place = 0; place < runs.size(); ++place) {
    Start& start = starts[runs[place].solver];
    if (start.trials.size() == Probation::kTrials) continue;
    start.places.push_back(place);
    (start.instances.insert(runs[place].instance).second ? start.trials : start.others).push_back(runs[place]);
  }
  for (auto& [solver, start] : starts) {
    if (start.trials.size() < kFewestInstances) continue;
    start.trials.insert(start.trials.end(), start.others.begin(), start.others.end());
    for (std::size_t index = 0; index < start.places.size(); ++index) runs[start.places[index]] = start.trials[index];
  }
}

}  // namespace localsmt::batch
