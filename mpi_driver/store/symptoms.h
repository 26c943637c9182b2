// What a reader of a campaign should know before trusting it. The end of `run` and the reports say the same.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

// An error or a crash: the solver got nowhere.
inline bool is_failure(Result result) { return result == Result::kError || result == Result::kCrash; }

// The line of a reason that tells most: the solver's own message where there is one.
std::string failure_message(const RunRecord& run);

// Failures are alike if this is: the message without its numbers, paths and quoted names.
std::string failure_kind(const RunRecord& run);

struct Cause {
  std::uint32_t solver = 0;
  Result result = Result::kError;
  std::size_t runs = 0;
  std::uint32_t instance = 0;  // the first by name that failed so
  std::string message;         // on that instance
};

// Of the runs that ended as error, crash or wrong; the commonest first.
std::vector<Cause> causes_of_failure(const Campaign& campaign);

// The CPU time that runs got of their wall time. Short runs are left out: they mostly wait for their files.
class CpuShare {
 public:
  void add(const RunRecord& run);
  // Clearly less CPU than wall time, over enough time to tell.
  bool is_starved() const;
  double share() const { return wall_s_ > 0 ? cpu_s_ / wall_s_ : 1; }

 private:
  double cpu_s_ = 0;
  double wall_s_ = 0;
};

// A sentence for the host on which `share` is starved.
std::string describe_starvation(const std::string& host, const CpuShare& share);

// One for each host whose runs were starved.
std::vector<std::string> starvation_warnings(const Campaign& campaign);

}  // namespace localsmt::batch
