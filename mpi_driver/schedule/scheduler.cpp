#include "schedule/scheduler.h"

#include <utility>

namespace localsmt::batch {

void Scheduler::offer(WorkerId worker) {
  Worker& state = workers_.at(worker);
  state.run.reset();
  if (!std::exchange(state.idle, true) && !state.lost) idle_.push_back(worker);
}

std::optional<Assignment> Scheduler::next() {
  if (idle_.empty()) return std::nullopt;
  const std::optional<RunId> run = take_run();
  if (!run) return std::nullopt;
  const WorkerId worker = idle_.front();
  idle_.pop_front();
  workers_[worker] = {.run = run};
  return Assignment{worker, *run};
}

bool Scheduler::finish(WorkerId worker, RunId run) {
  offer(worker);
  if (finished_.at(run)) return false;
  finished_[run] = true;
  ++finished_count_;
  orphaned_.erase(run);
  return true;
}

void Scheduler::lose(WorkerId worker) {
  Worker& state = workers_.at(worker);
  if (std::exchange(state.lost, true)) return;
  if (state.run && !finished_[*state.run]) orphaned_.insert(*state.run);
  std::erase(idle_, worker);
}

void Scheduler::regain(WorkerId worker) {
  Worker& state = workers_.at(worker);
  if (!std::exchange(state.lost, false)) return;
  if (state.run) orphaned_.erase(*state.run);
  if (state.idle) idle_.push_back(worker);
}

std::optional<RunId> Scheduler::take_run() {
  if (!orphaned_.empty()) return orphaned_.extract(orphaned_.begin()).value();
  if (fresh_ < finished_.size()) return fresh_++;
  return std::nullopt;
}

}  // namespace localsmt::batch
