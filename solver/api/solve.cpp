#include "strategy/solve.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "api/formula_state.h"

namespace localsmt {
namespace {

// Requests the stop once `cutoff` has passed, unless it is destroyed first.
std::jthread start_timer(std::chrono::duration<double> cutoff, std::stop_source& stop) {
  if (cutoff.count() == 0) return {};
  const std::chrono::duration<double> longest = std::chrono::hours(24 * 365 * 30);
  return std::jthread([&stop, wait = std::min(cutoff, longest)](const std::stop_token& cancelled) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, cancelled, wait, [] { return false; });
    if (!cancelled.stop_requested()) stop.request_stop();
  });
}

engine::SolveOptions translate(const Options& options) {
  engine::SolveOptions translated;
  translated.preset = options.preset == Preset::kPaper   ? engine::Preset::kPaper
                      : options.preset == Preset::kLocal ? engine::Preset::kLocal
                                                         : engine::Preset::kHybrid;
  translated.seed = options.seed;
  translated.max_steps = options.max_steps;
  translated.memory_bytes = options.memory_bytes;
  translated.threads = options.threads;
  return translated;
}

Outcome translate(engine::GiveUp reason, bool stopped_by_caller) {
  if (reason == engine::GiveUp::kStopped) return stopped_by_caller ? Outcome::kStopped : Outcome::kTimeout;
  if (reason == engine::GiveUp::kStepBudget) return Outcome::kStepLimit;
  return reason == engine::GiveUp::kMemory ? Outcome::kMemoryLimit : Outcome::kGaveUp;
}

}  // namespace

Result Formula::solve(const Options& options, const std::stop_token& stop) const {
  if (!(options.cutoff.count() >= 0)) throw Error("the cutoff must not be negative");
  if (options.threads == 0) throw Error("there must be at least one thread");
  std::stop_source either;
  const std::stop_callback forward(stop, [&either] { either.request_stop(); });
  const std::jthread timer = start_timer(options.cutoff, either);
  const engine::Environment& environment = state_->environment;
  engine::SolveResult found =
      engine::solve(environment.terms(), environment.assertions(), translate(options), either.get_token());
  if (options.unsat && found.reason == engine::GiveUp::kRefuted)
    return {Outcome::kUnsat, std::nullopt, found.stats.steps};
  if (!found.model) return {translate(found.reason, stop.stop_requested()), std::nullopt, found.stats.steps};
  auto model = std::make_shared<Model::State>();
  model->formula = state_;
  model->values = std::move(*found.model);
  return {Outcome::kSat, Model(std::move(model)), found.stats.steps};
}

}  // namespace localsmt
