#include "campaign/findings.h"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/console.h"
#include "document/document.h"
#include "store/symptoms.h"

namespace localsmt::batch {
namespace {

constexpr std::size_t kMostNamed = 5;

void say_causes(const Campaign& campaign) {
  const std::vector<Cause> causes = causes_of_failure(campaign);
  if (causes.empty()) return;
  say("the commonest causes of failure:");
  std::size_t other_runs = 0;
  for (std::size_t index = 0; index < causes.size(); ++index) {
    const Cause& cause = causes[index];
    if (index >= kMostNamed) {
      other_runs += cause.runs;
      continue;
    }
    say(fmt::format("  {} of {}, {}, as on {}: {}", counted(cause.runs, "run"), campaign.solvers[cause.solver].name,
                    to_string(cause.result), campaign.instances[cause.instance].name, cause.message));
  }
  if (other_runs > 0) say(fmt::format("  {} with other causes: see results.csv", counted(other_runs, "run")));
}

void warn_of_unchecked(const Campaign& campaign) {
  std::vector<std::size_t> unchecked(campaign.solvers.size());
  for (const RunRecord& run : campaign.runs) {
    if (run.result == Result::kSat && run.model != ModelCheck::kValid) ++unchecked[run.solver];
  }
  for (std::size_t solver = 0; solver < unchecked.size(); ++solver) {
    if (unchecked[solver] == 0) continue;
    warn(fmt::format("{} has {}, counted as solved with no checked model (see report --checked-only)",
                     campaign.solvers[solver].name, counted(unchecked[solver], "unchecked answer")));
  }
}

}  // namespace

void say_findings(const Campaign& campaign) {
  say_causes(campaign);
  warn_of_unchecked(campaign);
  const std::vector<std::string> starved = starvation_warnings(campaign);
  for (std::size_t index = 0; index < std::min(starved.size(), kMostNamed); ++index) warn(starved[index]);
  if (starved.size() > kMostNamed) warn("the same goes for " + counted(starved.size() - kMostNamed, "more host"));
}

}  // namespace localsmt::batch
