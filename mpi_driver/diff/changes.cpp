#include "diff/changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace localsmt::batch {
namespace {

std::ptrdiff_t count_solved(const std::vector<Run>& runs) {
  return std::count_if(runs.begin(), runs.end(), [](const Run& run) { return run.solved(); });
}

std::ptrdiff_t count_finished(const std::vector<Run>& runs) {
  return std::count_if(runs.begin(), runs.end(), [](const Run& run) { return run.finished(); });
}

double mean(const std::vector<int>& scores) {
  return std::accumulate(scores.begin(), scores.end(), 0.0) / static_cast<double>(scores.size());
}

// "sat in 0.12 s" or "timeout" for one run, "2/3 solved" for several.
std::string outcome(const std::vector<Run>& runs) {
  if (count_finished(runs) > 1) return fmt::format("{}/{} solved", count_solved(runs), count_finished(runs));
  const Run& run = *std::find_if(runs.begin(), runs.end(), [](const Run& one) { return one.finished(); });
  return run.solved() ? fmt::format("sat in {:.2f} s", run.wall_s) : std::string(to_string(run.result));
}

ChangeKind kind_of_flip(double base_share, double fresh_share, const PairedScores& misses) {
  if (misses.base.empty() || misses.fresh.empty()) return ChangeKind::kNearCutoff;
  if ((mean(misses.fresh) - mean(misses.base)) * (base_share - fresh_share) <= 0) return ChangeKind::kNearCutoff;
  if (fresh_share < base_share) return fresh_share == 0 ? ChangeKind::kLost : ChangeKind::kLessOften;
  return base_share == 0 ? ChangeKind::kGained : ChangeKind::kMoreOften;
}

// Listed where the pairs of a new and an old run that are clearly apart lean one way, by more than half of all pairs.
std::optional<Change> change_of_speed(const std::string& instance, const Evidence& evidence) {
  if (!evidence.timed()) return std::nullopt;
  const double lean = mean(evidence.slowness.fresh) / static_cast<double>(evidence.slowness.base.size());
  if (std::abs(lean) <= 0.5) return std::nullopt;
  return Change{lean > 0 ? ChangeKind::kSlower : ChangeKind::kFaster, instance,
                fmt::format("{:.2f} s, now {:.2f} s", evidence.base_s, evidence.fresh_s)};
}

}  // namespace

std::optional<double> solved_share(const std::vector<Run>& runs) {
  if (count_finished(runs) == 0) return std::nullopt;
  return static_cast<double>(count_solved(runs)) / static_cast<double>(count_finished(runs));
}

std::optional<Change> find_fault(const std::string& instance, const std::vector<Run>& fresh, Result fault) {
  const auto run = std::find_if(fresh.begin(), fresh.end(), [&](const Run& one) { return one.is(fault); });
  if (run == fresh.end()) return std::nullopt;
  const ChangeKind kind = fault == Result::kWrong   ? ChangeKind::kWrong
                          : fault == Result::kCrash ? ChangeKind::kCrash
                                                    : ChangeKind::kError;
  return Change{kind, instance, fmt::format("seed {}: {}", run->seed, run->first_line_of_reason())};
}

std::optional<Change> find_shift(const std::string& instance, const std::vector<Run>& base,
                                 const std::vector<Run>& fresh, const Evidence& evidence) {
  const double base_share = solved_share(base).value();
  const double fresh_share = solved_share(fresh).value();
  std::optional<Change> speed = change_of_speed(instance, evidence);
  if (base_share == fresh_share) return speed;
  const ChangeKind kind = kind_of_flip(base_share, fresh_share, evidence.misses);
  if (kind == ChangeKind::kNearCutoff && speed) return speed;
  return Change{kind, instance, fmt::format("{}, now {}", outcome(base), outcome(fresh))};
}

}  // namespace localsmt::batch
