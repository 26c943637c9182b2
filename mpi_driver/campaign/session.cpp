#include "campaign/session.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "process/machine.h"
#include "store/campaign_file.h"
#include "store/journal_line.h"

namespace localsmt::batch {
namespace {

// Any solver name as one folder name, no two alike.
std::string folder_name(std::string_view solver) {
  std::string name;
  for (const char character : solver) {
    if (character == '/' || character == '%' || (character == '.' && name.empty())) {
      name += fmt::format("%{:02X}", static_cast<int>(character));
    } else {
      name += character;
    }
  }
  return name;
}

}  // namespace

Session::Session(const RunRequest& request, std::vector<Contestant> contestants,
                 const std::function<void()>& check_stop)
    : folder_(request.out),
      keep_models_(request.keep_models),
      contestants_(std::move(contestants)),
      checker_(find_localsmt()) {
  if (checker_.empty()) throw std::runtime_error("localsmt, which checks models, is not beside this program");
  std::vector<SourceFile> files = discover(request.paths, request.lists);
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw std::runtime_error(fmt::format("{}: cannot make the folder: {}", folder_.string(), error.message()));
  lock_.emplace(folder_, describe_machine().host);
  remove_drafts(folder_);
  plan_ = make_plan(request, contestants_, std::move(files), check_stop);
  runs_.emplace(plan_.campaign);
  journal_.emplace(folder_);
}

void Session::save(const std::vector<Host>& hosts) {
  std::vector<Host>& known = plan_.campaign.hosts;
  for (const Host& host : hosts) {
    const auto is_same = [&](const Host& other) {
      return other.name == host.name && other.processor == host.processor;
    };
    if (!plan_.pending.empty() && std::none_of(known.begin(), known.end(), is_same)) known.push_back(host);
  }
  write_campaign_file(folder_, plan_.campaign);
}

Job Session::job(RunId run, std::uint64_t memory_share) const {
  const Campaign& campaign = plan_.campaign;
  const PlannedRun& planned = plan_.pending[run];
  const Instance& instance = campaign.instances[planned.instance];
  const std::string& solver = campaign.solvers[planned.solver].name;
  const auto contestant = std::find_if(contestants_.begin(), contestants_.end(),
                                       [&](const Contestant& other) { return other.solver.name == solver; });
  const std::uint64_t memory = campaign.settings.memory_bytes.value_or(memory_share);
  Job job{.command = contestant->words,
          .file = plan_.paths[planned.instance],
          .expected = instance.expected,
          .seed = planned.seed,
          .cutoff_s = campaign.settings.cutoff_s,
          .memory_bytes = memory,
          .checker = checker_,
          .checker_memory_bytes = std::max(memory, memory_share),
          .model_path = ""};
  if (keep_models_) {
    job.model_path = std::filesystem::absolute(folder_) / "models" / folder_name(solver) /
                     fmt::format("{}.seed{}.model", instance.name, planned.seed);
  }
  return job;
}

void Session::record(RunId run, const Verdict& verdict, const std::string& host) {
  const PlannedRun& planned = plan_.pending[run];
  RunRecord record = as_journaled({.instance = planned.instance,
                                   .solver = planned.solver,
                                   .seed = planned.seed,
                                   .result = verdict.result,
                                   .model = verdict.model,
                                   .round = plan_.campaign.rounds,
                                   .cpu_s = verdict.cpu_s,
                                   .wall_s = verdict.wall_s,
                                   .max_rss_mb = static_cast<double>(verdict.peak_bytes) / (1 << 20),
                                   .host = host,
                                   .reason = verdict.reason});
  journal_->append(plan_.campaign, record);
  runs_->put(std::move(record));
  plan_.tally.add(verdict.result);
}

CampaignSummary Session::conclude() {
  journal_->sync();
  if (plan_.tally.done == plan_.tally.total && !plan_.campaign.retry.results.empty()) {
    plan_.campaign.retry = {};
    save({});
  }
  plan_.paths = std::vector<std::string>();  // the report needs the room
  return write_outputs(plan_.campaign, folder_);
}

}  // namespace localsmt::batch
