// Campaigns in memory, for the tests of reports and diffs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

// Instances are named LOGIC/FAMILY/FILE, and sorted here. Runs refer to them by their place after sorting.
inline Campaign plan_campaign(std::vector<std::string> instances, const std::vector<std::string>& solvers,
                              std::vector<std::uint64_t> seeds = {1}, double cutoff_s = 10) {
  Campaign campaign;
  campaign.settings.cutoff_s = cutoff_s;
  campaign.seeds = std::move(seeds);
  for (const std::string& name : solvers) campaign.solvers.push_back({name, name + " {file}", "", "0"});
  std::sort(instances.begin(), instances.end());
  for (const std::string& name : instances) {
    Instance& instance = campaign.instances.emplace_back();
    const std::size_t slash = name.find('/');
    instance.name = name;
    instance.logic = name.substr(0, slash);
    instance.family = name.substr(slash + 1, name.rfind('/') - slash - 1);
    instance.checksum = 1;
  }
  return campaign;
}

inline RunRecord& add_run(Campaign& campaign, std::uint32_t instance, std::uint32_t solver, Result result,
                          double seconds, std::uint64_t seed = 1) {
  RunRecord& run = campaign.runs.emplace_back();
  run.instance = instance;
  run.solver = solver;
  run.seed = seed;
  run.result = result;
  run.model = result == Result::kSat ? ModelCheck::kValid : ModelCheck::kNone;
  run.cpu_s = run.wall_s = seconds;
  run.cutoff_s = campaign.settings.cutoff_s;
  return run;
}

// A run that needs `seconds` to find a model, and is stopped at the cutoff.
inline RunRecord& add_timed_run(Campaign& campaign, std::uint32_t instance, std::uint32_t solver, double seconds,
                                std::uint64_t seed = 1) {
  const double cutoff_s = campaign.settings.cutoff_s;
  return add_run(campaign, instance, solver, seconds <= cutoff_s ? Result::kSat : Result::kTimeout,
                 std::min(seconds, cutoff_s), seed);
}

// As --raise-cutoff leaves a campaign before its first run.
inline void raise_cutoff(Campaign& campaign, double cutoff_s) {
  for (const RunRecord& run : campaign.runs) {
    if (run.result == Result::kTimeout) campaign.cut_short.push_back(run);
  }
  std::erase_if(campaign.runs, [](const RunRecord& run) { return run.result == Result::kTimeout; });
  campaign.settings.cutoff_s = cutoff_s;
}

}  // namespace localsmt::batch
