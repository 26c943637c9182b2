// Whose fault is a failure: the solver's or the host's? One that can be tried on another host is held back until that
// is known, so that nothing is recorded against a solver that a sick host did. docs/slurm.md has the rules.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "schedule/health.h"
#include "schedule/scheduler.h"
#include "store/records.h"

namespace localsmt::batch {

class Triage {
 public:
  struct Actions {
    std::function<void(RunRecord)> record;  // once for each run
    std::function<void(const std::string& host, const std::string& cause)> take_out;
  };

  Triage(Scheduler& scheduler, Actions actions) : scheduler_(scheduler), actions_(std::move(actions)) {}

  // Whether the host has a rank that could take a run.
  void set_present(const std::string& host, bool present) { hosts_[host].present = present; }
  bool admits(const std::string& host, RunId run) const;

  // What came of a run that the scheduler has just counted as finished.
  void report(RunId run, RunRecord record);
  // The host could not read the file as the campaign knows it.
  void report_file_fault(RunId run, RunRecord record);
  // The host can do no run at all.
  void report_unfit(RunId run, const std::string& host, const std::string& cause);

  // Settles the runs that wait for a host where none is left to try. Hosts come and go, so this is called now and then.
  void review();
  // Once the scheduler is done: records what is still held. Returns the runs whose file no host could read.
  std::vector<RunRecord> close();

  bool any_in_service() const;
  // Empty if the host is in service.
  std::string fault(const std::string& host) const;
  std::uint64_t runs_moved(const std::string& host) const;

 private:
  struct Failure {
    RunRecord record;
    bool of_file = false;
    bool telling = false;  // the solver's last run on that host had been fine
  };

  struct Case {
    std::vector<Failure> failures;  // on different hosts
    std::optional<RunRecord> success;
  };

  struct HostState {
    bool present = false;
    std::string fault;
    std::uint64_t runs_moved = 0;
    std::size_t failures_in_a_row = 0;  // of any solver
    std::size_t open_cases = 0;
  };

  void add_failure(RunId run, RunRecord record, bool of_file);
  void blame_file_faults(RunId run);
  bool may_try(const std::string& host, const Case& open) const;
  bool is_confirmed(const Case& open) const;
  void confirm(RunId run);
  void let_failure_stand(RunId run);
  void take_out(const std::string& host, const std::string& cause);
  void take_out_if_sick(const std::string& host, std::uint32_t solver, bool at_end);

  Scheduler& scheduler_;
  Actions actions_;
  Health health_;
  std::map<std::string, HostState> hosts_;
  std::map<RunId, Case> cases_;
  std::vector<RunRecord> unreadable_;
};

}  // namespace localsmt::batch
