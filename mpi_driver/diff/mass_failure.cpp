#include "diff/mass_failure.h"

#include <fmt/format.h>

#include <algorithm>

#include "document/document.h"
#include "store/symptoms.h"

namespace localsmt::batch {

std::string describe_mass_failure(const Source& source, const std::string& name) {
  const Campaign& campaign = *source.campaign;
  const std::uint32_t solver = campaign.find_solver(name).value();
  const auto is_failure = [](Result result) { return result == Result::kError || result == Result::kCrash; };
  std::size_t runs = 0;
  std::size_t failed = 0;
  for (const std::vector<RunRecord>* records : {&campaign.runs, &campaign.cut_short}) {
    for (const RunRecord& run : *records) {
      runs += run.solver == solver ? 1 : 0;
      failed += run.solver == solver && is_failure(run.result) ? 1 : 0;
    }
  }
  if (2 * failed <= runs) return {};
  const std::vector<Cause> causes = causes_of_failure(campaign);
  const auto commonest = std::find_if(causes.begin(), causes.end(), [&](const Cause& cause) {
    return cause.solver == solver && is_failure(cause.result);
  });
  return fmt::format("{} is mostly errors: {} failed in {} of {}, most often with: {}", source.label, name, failed,
                     counted(runs, "run"), commonest->message);
}

}  // namespace localsmt::batch
