#include "diff/evidence.h"

#include <algorithm>
#include <cmath>

namespace localsmt::batch {
namespace {

constexpr double kNearCutoff = 0.5;
constexpr double kLeastBusyShare = 0.1;
// Below this, times are start-up noise, and their ratios mean nothing.
constexpr double kShortestSeconds = 0.01;

// CPU time does not grow when a machine is busy with something else. It says nothing of a solver that mostly waits, as
// one in a container or on another host seems to: then wall time has to do.
class Clock {
 public:
  explicit Clock(const std::vector<Run>& runs)
      : uses_cpu_(std::all_of(runs.begin(), runs.end(), [](const Run& run) {
          return run.wall_s < kSlowerMarginSeconds || busy_share(run) >= kLeastBusyShare;
        })) {}

  double seconds(const Run& run) const { return run.wall_s * (uses_cpu_ ? busy_share(run) : 1); }

 private:
  static double busy_share(const Run& run) {
    return run.record->cpu_s >= run.record->wall_s ? 1 : run.record->cpu_s / run.record->wall_s;
  }

  bool uses_cpu_;
};

bool clearly_slower(double seconds, double than) {
  return seconds >= than * kSlowerFactor && seconds >= than + kSlowerMarginSeconds;
}

// A run that was solved near the cutoff could as well have been a timeout, as could one that was solved near the time
// that a starved run got before its timeout.
PairedScores misses_of(const std::vector<Run>& base, const std::vector<Run>& fresh, const Clock& clock,
                       double cutoff_s) {
  double horizon_s = cutoff_s;
  for (const std::vector<Run>* runs : {&base, &fresh}) {
    for (const Run& run : *runs) {
      if (run.is(Result::kTimeout)) horizon_s = std::min(horizon_s, clock.seconds(run));
    }
  }
  const auto scores_of = [&](const std::vector<Run>& runs) {
    std::vector<int> scores;
    for (const Run& run : runs) {
      if (!run.finished()) continue;
      const bool near = run.wall_s > cutoff_s * kNearCutoff || clock.seconds(run) > horizon_s * kNearCutoff;
      if (!run.solved() || !near) scores.push_back(run.solved() ? 0 : 1);
    }
    return scores;
  };
  return {scores_of(base), scores_of(fresh)};
}

// A timeout took at least its time; other misses say nothing of speed.
std::vector<double> times_of(const std::vector<Run>& runs, const Clock& clock) {
  std::vector<double> times;
  if (std::none_of(runs.begin(), runs.end(), [](const Run& run) { return run.solved(); })) return times;
  for (const Run& run : runs) {
    if (run.solved() || run.is(Result::kTimeout)) times.push_back(std::max(clock.seconds(run), kShortestSeconds));
  }
  return times;
}

double geometric_mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

std::vector<int> slowness_of(const std::vector<double>& times, const std::vector<double>& all_times) {
  std::vector<int> scores;
  for (const double time : times) {
    int& score = scores.emplace_back(0);
    for (const double other : all_times)
      score += clearly_slower(time, other) ? 1 : clearly_slower(other, time) ? -1 : 0;
  }
  return scores;
}

}  // namespace

Evidence weigh(const std::vector<Run>& base, const std::vector<Run>& fresh, double cutoff_s) {
  std::vector<Run> finished = base;
  finished.insert(finished.end(), fresh.begin(), fresh.end());
  std::erase_if(finished, [](const Run& run) { return !run.finished(); });
  const Clock clock(finished);

  Evidence evidence;
  evidence.misses = misses_of(base, fresh, clock, cutoff_s);

  const std::vector<double> base_times = times_of(base, clock);
  const std::vector<double> fresh_times = times_of(fresh, clock);
  if (base_times.empty() || fresh_times.empty()) return evidence;
  std::vector<double> all_times = base_times;
  all_times.insert(all_times.end(), fresh_times.begin(), fresh_times.end());
  if (*std::max_element(all_times.begin(), all_times.end()) < kSlowerMarginSeconds) return evidence;

  evidence.slowness = {slowness_of(base_times, all_times), slowness_of(fresh_times, all_times)};
  evidence.base_s = geometric_mean(base_times);
  evidence.fresh_s = geometric_mean(fresh_times);
  return evidence;
}

}  // namespace localsmt::batch
