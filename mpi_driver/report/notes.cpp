#include "report/notes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string_view>

#include "document/document.h"
#include "store/symptoms.h"

namespace localsmt::batch {
namespace {

using Notes = std::vector<std::string>;

// A raise runs only timeouts again, so a search that answered with its best model at the old cutoff got no more time.
void note_early_objectives(const Source& source, double cutoff_s, Notes& notes) {
  const std::vector<RunRecord>& runs = source.campaign->runs;
  const std::size_t early = std::count_if(runs.begin(), runs.end(), [&](const RunRecord& run) {
    return !run.objectives.empty() && run.cutoff_s < cutoff_s;
  });
  if (early == 0) return;
  notes.push_back(fmt::format("{}: the objective values of {} are from before the cutoff was raised.", source.label,
                              counted(early, "run")));
}

void note_campaign(const Source& source, double cutoff_s, Notes& notes) {
  const Campaign& campaign = *source.campaign;
  if (const std::size_t missing = source.missing_runs(cutoff_s); missing > 0) {
    notes.push_back(fmt::format("{} is incomplete: {} of {} finished.", source.label, campaign.planned_runs() - missing,
                                counted(campaign.planned_runs(), "run")));
  }
  if (const double reached_s = source.reached_cutoff_s(); reached_s < cutoff_s) {
    notes.push_back(fmt::format(
        "{0}: the cutoff was raised, and {1} from before must still be run again. Until then "
        "the counts are lower bounds; report --cutoff {2} gives the table at {2} s.",
        source.label, counted(source.missing_runs(cutoff_s) - source.missing_runs(reached_s), "timeout"), reached_s));
  }
  note_early_objectives(source, cutoff_s, notes);
  notes.insert(notes.end(), campaign.warnings.begin(), campaign.warnings.end());
  for (const Host& host : campaign.hosts) {
    if (!host.fault.empty())
      notes.push_back(fmt::format("{}: {} was taken out of service: {}", source.label, host.name, host.fault));
  }
  for (const std::string& warning : starvation_warnings(campaign))
    notes.push_back(fmt::format("{}: {}.", source.label, warning));
  std::uint64_t population = 0;
  for (const Stratum& stratum : campaign.strata) population += stratum.population;
  if (population > campaign.instances.size()) {
    notes.push_back(
        fmt::format("{} is a sample: {} of {} instances.", source.label, campaign.instances.size(), population));
  }
  if (const auto& seed = campaign.settings.scramble_seed) {
    notes.push_back(fmt::format("{} ran on scrambled copies, with seed {}.", source.label, *seed));
  }
}

void note_differences(const std::vector<Source>& sources, const Study& study, Notes& notes) {
  std::vector<std::string> cutoffs;
  std::vector<std::string> sizes;
  bool cutoffs_differ = false;
  bool instances_differ = false;
  for (const Source& source : sources) {
    const Campaign& campaign = *source.campaign;
    cutoffs.push_back(fmt::format("{}: {:g} s", source.label, campaign.settings.cutoff_s));
    sizes.push_back(fmt::format("{}: {}", source.label, campaign.instances.size()));
    cutoffs_differ |= campaign.settings.cutoff_s != sources.front().campaign->settings.cutoff_s;
    instances_differ |= campaign.instances.size() != study.instances.size();
  }
  if (cutoffs_differ) {
    notes.push_back(fmt::format("The cutoffs differ ({}); the lowest holds for all.", joined(cutoffs, ", ")));
  }
  if (instances_differ) {
    notes.push_back(fmt::format("The instances differ ({}; {} in all).", joined(sizes, ", "), study.instances.size()));
  }
  for (std::size_t at = 1; at < study.instances.size(); ++at) {
    if (study.instances[at].name != study.instances[at - 1].name) continue;
    notes.push_back(fmt::format("The content of {} differs between campaigns; each version is an instance.",
                                study.instances[at].name));
  }

  std::set<std::string> processors;
  for (const Host& host : study.hosts) processors.insert(host.processor);
  if (processors.size() > 1) {
    notes.push_back(fmt::format("The processors differ ({}), so times may not be comparable.",
                                joined({processors.begin(), processors.end()}, "; ")));
  }
}

}  // namespace

std::vector<std::string> notes_on(const std::vector<Source>& sources, const Study& study) {
  Notes notes;
  // A first night is compared with itself.
  std::set<std::string_view> labels;
  for (const Source& source : sources) {
    if (labels.insert(source.label).second) note_campaign(source, study.cutoff_s, notes);
  }
  note_differences(sources, study, notes);
  return notes;
}

}  // namespace localsmt::batch
