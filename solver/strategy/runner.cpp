#include "strategy/runner.h"

#include <algorithm>

#include "strategy/stopwatch.h"

namespace localsmt::engine {
namespace {

// About a second. Before it, a search has had no time to get stuck.
constexpr std::uint64_t kPatience = 300'000'000;
constexpr std::uint64_t kMaxPrice = 3;

std::size_t failing_clauses(const Formula& formula, const Assignment& values) {
  std::size_t failing = 0;
  for (const ClauseId clause : formula.clauses().ids())
    failing += holds(formula, values, formula.clauses()[clause]) ? 0 : 1;
  return failing;
}

}  // namespace

Progress Runner::run(std::int64_t slice, std::int64_t steps) {
  const Stopwatch watch(spent_.seconds);
  if (strategy_.preset == Preset::kHybrid) context_.commons.fetch_hint(context_.hint, hint_version_);
  if (!searcher_) searcher_ = strategy_.start(context_);
  if (!searcher_) return Progress::kExhausted;

  const Budget granted{slice * share_, steps, context_.stop};
  Budget budget = granted;
  const auto account = [&] {
    spent_.work += granted.work - budget.work;
    spent_.steps += granted.steps - budget.steps;
    standing_ += std::max(slice, (granted.work - budget.work) / share_) * price();
  };
  Progress progress = Progress::kPaused;
  try {
    progress = searcher_->run(budget);
  } catch (const Interrupted&) {
    account();
    throw;
  }
  account();
  if (progress == Progress::kPaused && strategy_.preset <= Preset::kLocal) look_at_best();
  return progress;
}

void Runner::look_at_best() {
  const bool is_weighed = spent_.work > kPatience / 4;
  const bool is_hint = strategy_.preset == Preset::kLocal && context_.options.preset == Preset::kHybrid;
  Assignment best = is_weighed || is_hint ? searcher_->assignment() : Assignment();
  const std::size_t failing = is_weighed && !best.empty() ? failing_clauses(context_.formula, best) : SIZE_MAX;
  if (failing < fewest_failing_ || failing == SIZE_MAX) work_at_last_gain_ = spent_.work;
  fewest_failing_ = std::min(fewest_failing_, failing);
  if (is_hint && !best.empty()) context_.commons.set_hint(std::move(best));
}

std::int64_t Runner::price() const {
  if (strategy_.preset > Preset::kLocal) return 1;
  const std::uint64_t stuck = (spent_.work - work_at_last_gain_) / std::max(kPatience, 2 * work_at_last_gain_);
  return static_cast<std::int64_t>(std::min(1 + stuck, kMaxPrice));
}

}  // namespace localsmt::engine
