#include "campaign/resume.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "store/campaign_file.h"
#include "store/journal.h"
#include "store/text.h"
#include "verdict/command.h"

namespace localsmt::batch {
namespace {

[[noreturn]] void refuse(std::string_view what, std::string_view was, std::string_view is, std::string_view advice) {
  throw std::runtime_error(fmt::format("cannot resume: {} was {}, and is now {}. Use {}", what, was, is, advice));
}

void require_same(const Solver& old, const Solver& now) {
  constexpr std::string_view kAdvice = "a new solver name, or another --out";
  if (split_words(old.command) != split_words(now.command)) {
    refuse("the command of solver " + old.name, "`" + old.command + "`", "`" + now.command + "`", kAdvice);
  }
  // A dry run does not look at programs.
  if (!now.checksum.empty() && old.checksum != now.checksum) {
    refuse(fmt::format("solver {} was rebuilt or changed; its checksum", old.name), old.checksum, now.checksum,
           kAdvice);
  }
}

}  // namespace

Campaign open_campaign(const std::filesystem::path& folder, const Settings& settings) {
  if (folder.empty() || !std::filesystem::exists(folder / kCampaignFile)) {
    std::error_code error;
    if (!folder.empty() && std::filesystem::file_size(folder / kJournalFile, error) > 0 && !error) {
      throw std::runtime_error(fmt::format("{}: has a journal but no {}. Restore that, or use another --out",
                                           folder.string(), kCampaignFile));
    }
    Campaign campaign;
    campaign.settings = settings;
    return campaign;
  }
  Campaign campaign = read_campaign_file(folder);
  const Settings& old = campaign.settings;
  constexpr std::string_view kAdvice = "the same, or another --out";
  if (old.cutoff_s != settings.cutoff_s) {
    refuse("the cutoff", fmt::format("{} s", old.cutoff_s), fmt::format("{} s", settings.cutoff_s), kAdvice);
  }
  if (settings.memory_bytes && settings.memory_bytes != old.memory_bytes) {
    refuse("the memory limit", old.memory_bytes ? format_size(*old.memory_bytes) : "the rank's share",
           format_size(*settings.memory_bytes), kAdvice);
  }
  return campaign;
}

void adopt_solvers(Campaign& campaign, const std::vector<Contestant>& contestants) {
  std::vector<bool> has_runs(campaign.solvers.size());
  for (const RunRecord& run : campaign.runs) has_runs[run.solver] = true;

  std::vector<Solver> solvers;
  std::vector<std::uint32_t> renumbered;
  for (const Solver& old : campaign.solvers) {
    const auto named = std::find_if(contestants.begin(), contestants.end(),
                                    [&](const Contestant& contestant) { return contestant.solver.name == old.name; });
    const bool recorded = has_runs[renumbered.size()];
    renumbered.push_back(static_cast<std::uint32_t>(solvers.size()));
    if (named != contestants.end() && recorded) require_same(old, named->solver);
    if (named != contestants.end() || recorded) solvers.push_back(recorded ? old : named->solver);
  }
  for (RunRecord& run : campaign.runs) run.solver = renumbered[run.solver];
  campaign.solvers = std::move(solvers);
  for (const Contestant& contestant : contestants) {
    if (!campaign.find_solver(contestant.solver.name)) campaign.solvers.push_back(contestant.solver);
  }
}

}  // namespace localsmt::batch
