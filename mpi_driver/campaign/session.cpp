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
    : request_(request), folder_(request.out), contestants_(std::move(contestants)), checker_(find_localsmt()) {
  if (checker_.empty()) throw std::runtime_error("localsmt, which checks models, is not beside this program");
  std::vector<SourceFile> files = discover(request.paths, request.lists);
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw std::runtime_error(fmt::format("{}: cannot make the folder: {}", folder_.string(), error.message()));
  lock_.emplace(folder_, describe_machine().host);
  remove_drafts(folder_);
  plan_ = make_plan(request, contestants_, std::move(files), check_stop);
  earlier_hosts_ = plan_.campaign.hosts;
  runs_.emplace(plan_.campaign);
  journal_.emplace(folder_);
}

void Session::save(const std::vector<Host>& hosts) {
  lock_->confirm();
  std::vector<Host>& known = plan_.campaign.hosts;
  if (!plan_.pending.empty()) {
    known = earlier_hosts_;
    for (const Host& host : hosts) {
      const auto same = std::find_if(known.begin(), known.end(), [&](const Host& other) {
        return other.name == host.name && other.processor == host.processor;
      });
      if (same == known.end()) {
        known.push_back(host);
      } else {
        same->fault = host.fault;
        same->runs_moved += host.runs_moved;
      }
    }
  }
  write_campaign_file(folder_, plan_.campaign);
}

Job Session::job(RunId run, std::uint64_t memory_share, std::uint32_t cores) const {
  const Campaign& campaign = plan_.campaign;
  const PlannedRun& planned = plan_.pending[run];
  const Instance& instance = campaign.instances[planned.instance];
  const std::string& solver = campaign.solvers[planned.solver].name;
  const auto contestant = std::find_if(contestants_.begin(), contestants_.end(),
                                       [&](const Contestant& other) { return other.solver.name == solver; });
  const std::uint64_t memory = campaign.settings.memory_bytes.value_or(memory_share);
  const auto kept_as = [&](std::string_view kind) -> std::string {
    return std::filesystem::absolute(folder_) / fmt::format("{}s", kind) / folder_name(solver) /
           fmt::format("{}.seed{}.{}", instance.name, planned.seed, kind);
  };
  return {.command = contestant->words,
          .programs = contestant->programs,
          .file = plan_.paths[planned.instance],
          .checksum = instance.checksum,
          .stamp = instance.stamp,
          .scramble_seed = campaign.settings.scramble_seed,
          .expected = instance.expected,
          .seed = planned.seed,
          .cutoff_s = campaign.settings.cutoff_s,
          .grace_s = request_.grace_s,
          .memory_bytes = memory,
          .cores = cores,
          .checker = checker_,
          .checker_memory_bytes = std::max(memory, memory_share),
          .model_path = request_.keep_models ? kept_as("model") : "",
          .log_path = request_.keep_logs ? kept_as("log") : ""};
}

RunRecord Session::make_record(RunId run, const Verdict& verdict, const std::string& host) const {
  const PlannedRun& planned = plan_.pending[run];
  return as_journaled({.instance = planned.instance,
                       .solver = planned.solver,
                       .seed = planned.seed,
                       .result = verdict.result,
                       .model = verdict.model,
                       .round = plan_.campaign.rounds,
                       .cpu_s = verdict.cpu_s,
                       .wall_s = verdict.wall_s,
                       .max_rss_mb = static_cast<double>(verdict.peak_bytes) / (1 << 20),
                       .host = host,
                       .reason = verdict.reason,
                       .cutoff_s = plan_.campaign.settings.cutoff_s,
                       .objectives = verdict.objectives,
                       .strategy = verdict.strategy,
                       .statistics = verdict.statistics});
}

void Session::record(RunRecord run) {
  journal_->append(plan_.campaign, run);
  std::string().swap(run.statistics);
  plan_.tally.add(run.result);
  runs_->put(std::move(run));
}

CampaignSummary Session::conclude(const std::vector<Host>& hosts) {
  lock_->confirm();
  journal_->sync();
  Campaign& campaign = plan_.campaign;
  const bool retry_ends = plan_.tally.done == plan_.tally.total && !campaign.retry.results.empty();
  if (retry_ends) campaign.retry = {};
  if (retry_ends || std::any_of(hosts.begin(), hosts.end(), [](const Host& host) { return !host.fault.empty(); })) {
    save(hosts);
  }
  std::erase_if(campaign.cut_short,
                [&](const RunRecord& run) { return runs_->find(run.instance, run.solver, run.seed) != nullptr; });
  plan_.paths = std::vector<std::string>();  // the report needs the room
  return write_outputs(campaign, folder_);
}

}  // namespace localsmt::batch
