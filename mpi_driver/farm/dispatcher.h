// The master's decisions about runs: which worker gets which, and what becomes of each verdict. It sends nothing.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "campaign/session.h"
#include "farm/protocol.h"
#include "farm/roster.h"
#include "schedule/probation.h"
#include "schedule/triage.h"
#include "store/symptoms.h"

namespace localsmt::batch {

class Dispatcher {
 public:
  Dispatcher(const RunRequest& request, Session& session, const Roster& roster);

  // What the roster says of the worker has changed.
  void update(WorkerId worker);
  void greet(WorkerId worker);

  std::optional<std::pair<WorkerId, Assign>> next(double now_s);
  void finish(WorkerId worker, const Finished& finished, double now_s);
  // Does what depends on the time alone.
  void tick(double now_s);

  bool done() const { return scheduler_.done(); }
  // Once done: records what was held back. Throws if many files could not be read.
  void close();
  // Why the campaign cannot go on; empty while it can.
  const std::string& failure() const { return failure_; }
  // No rank is left that could do a run, but not because every host is sick.
  bool deserted() const { return failure_.empty() && !triage_.any_in_service(); }

  // The roster's, with their faults.
  std::vector<Host> hosts() const;

 private:
  bool admits(WorkerId worker, RunId run);
  void record(RunRecord run);
  void take_out(const std::string& host, const std::string& cause);

  const RunRequest& request_;
  Session& session_;
  const Roster& roster_;
  Scheduler scheduler_;
  Triage triage_;
  Probation probation_;
  std::vector<std::optional<double>> due_s_;  // by worker: when its run is long overdue
  std::map<std::string, CpuShare> cpu_shares_;
  bool warned_of_cpu_ = false;
  bool hosts_changed_ = false;
  bool may_assign_ = true;  // false while nothing has changed since the last fruitless search
  double now_s_ = 0;
  std::string failure_;
};

}  // namespace localsmt::batch
