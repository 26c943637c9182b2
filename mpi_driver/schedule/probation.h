// Notices a solver whose first runs all fail alike and at once, as with a mistyped option. "First" is by the order of
// starting: quick failures are the first to end even where most runs are fine.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "schedule/order.h"
#include "store/records.h"

namespace localsmt::batch {

class Probation {
 public:
  static constexpr std::size_t kTrials = 16;

  // A solver that has got anywhere in `campaign` is not on probation.
  Probation(const std::vector<PlannedRun>& pending, const Campaign& campaign);

  // Whether the pending run at `place` may start. While the trials are awaited, the other ranks must not fail their way
  // through the list.
  bool admits(std::size_t place, std::uint32_t solver, double now_s);
  // Returns whether this was the last of the solver's trials to fail.
  bool note(const RunRecord& run);

 private:
  struct Candidate {
    std::set<std::pair<std::uint32_t, std::uint64_t>> trials;  // instance and seed, of those that have not ended
    std::string kind;                                          // of all its failures; empty before the first
    std::size_t last_free_place = 0;
    std::optional<double> paused_s;
  };

  std::map<std::uint32_t, Candidate> candidates_;
};

// Within the places of each solver, moves a run of each of its first instances to the front: one bad file with many
// seeds says nothing about a solver.
void order_trials_first(std::vector<PlannedRun>& runs);

}  // namespace localsmt::batch
