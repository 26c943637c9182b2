// How each solver fares on each host. A strike is a failure of a run that then succeeded on another host. A solver that
// fails at random gives every host strikes, so a host is sick only if it has far more of them than the others.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "schedule/scheduler.h"

namespace localsmt::batch {

class Health {
 public:
  using Key = std::pair<std::string, std::uint32_t>;  // a host and a solver

  // Returns the runs of the strikes that the host has now lived down.
  std::vector<RunId> note_success(const std::string& host, std::uint32_t solver);
  void note_failure(const std::string& host, std::uint32_t solver) { charts_[{host, solver}].failing = true; }
  void note_strike(const std::string& host, std::uint32_t solver, RunId run, std::string message);
  void forget(const std::string& host);

  // Neither holds before the solver's first run there.
  bool is_failing(const std::string& host, std::uint32_t solver) const;
  bool last_run_was_fine(const std::string& host, std::uint32_t solver) const;

  // Those with strikes that they have not lived down.
  std::vector<Key> suspects() const;
  // Why the host is sick; empty if it may be sound. At the end no more evidence can come, so less will do.
  std::string diagnose(const std::string& host, std::uint32_t solver, bool at_end) const;

 private:
  struct Strike {
    RunId run = 0;
    std::uint64_t successes_before = 0;
    std::string message;
  };

  struct Chart {
    std::uint64_t successes = 0;
    std::uint64_t all_strikes = 0;
    std::deque<Strike> strikes;
    bool failing = false;

    // Since the last success.
    std::uint64_t strikes_in_a_row() const;
  };

  std::map<Key, Chart> charts_;
};

}  // namespace localsmt::batch
