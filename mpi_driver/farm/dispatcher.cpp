#include "farm/dispatcher.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "campaign/console.h"
#include "document/document.h"

namespace localsmt::batch {
namespace {

// Up to this many files that vanish or change under a campaign are errors of their own. More are a fault of the disk.
constexpr std::size_t kMostBrokenFiles = 3;
// A shorter campaign says so at its end.
constexpr double kCpuWarningSeconds = 60;

}  // namespace

Dispatcher::Dispatcher(const RunRequest& request, Session& session, const Roster& roster)
    : request_(request),
      session_(session),
      roster_(roster),
      scheduler_(session.plan().pending.size(), roster.size()),
      triage_(scheduler_, {[this](RunRecord run) { record(std::move(run)); },
                           [this](const std::string& host, const std::string& cause) { take_out(host, cause); }}),
      probation_(request.keep_going ? std::vector<PlannedRun>() : session.plan().pending, session.plan().campaign),
      due_s_(roster.size()) {
  for (WorkerId worker = 0; worker < roster.size(); ++worker) {
    update(worker);
    if (!roster[worker].host.empty()) scheduler_.offer(worker);
  }
}

void Dispatcher::update(WorkerId worker) {
  const Roster::Member& member = roster_[worker];
  if (member.serves() && triage_.fault(member.host).empty()) {
    scheduler_.regain(worker);
  } else {
    scheduler_.lose(worker);
  }
  if (!member.host.empty()) triage_.set_present(member.host, roster_.any_serves_on(member.host));
  may_assign_ = true;
}

void Dispatcher::greet(WorkerId worker) {
  update(worker);
  scheduler_.offer(worker);
  session_.save(hosts());
}

std::optional<std::pair<WorkerId, Assign>> Dispatcher::next(double now_s) {
  if (!may_assign_ || !failure_.empty()) return std::nullopt;
  now_s_ = now_s;
  const std::optional<Assignment> found =
      scheduler_.next([this](WorkerId worker, RunId run) { return admits(worker, run); });
  may_assign_ = found.has_value();
  if (!found) return std::nullopt;
  const auto [worker, run] = *found;
  Job job = session_.job(run, roster_.memory_share(worker), roster_.core_share(worker));
  // Time for the solver, and as much again for all else.
  due_s_[worker] = now_s + 2 * job.cutoff_s + job.grace_s + 3 * request_.lease_s;
  return std::pair(worker, Assign{run, std::move(job)});
}

bool Dispatcher::admits(WorkerId worker, RunId run) {
  return (scheduler_.is_waiting(run) || probation_.admits(run, session_.plan().pending[run].solver, now_s_)) &&
         triage_.admits(roster_[worker].host, run);
}

void Dispatcher::finish(WorkerId worker, const Finished& finished, double now_s) {
  now_s_ = now_s;
  due_s_[worker].reset();
  may_assign_ = true;
  if (!scheduler_.finish(worker, finished.run)) return;
  const std::string& host = roster_[worker].host;
  switch (finished.verdict.obstacle) {
    case Obstacle::kNone:
      return triage_.report(finished.run, session_.make_record(finished.run, finished.verdict, host));
    case Obstacle::kFile:
      return triage_.report_file_fault(finished.run, session_.make_record(finished.run, finished.verdict, host));
    case Obstacle::kHost:
      return triage_.report_unfit(finished.run, host, finished.verdict.reason);
  }
}

void Dispatcher::tick(double now_s) {
  now_s_ = now_s;
  may_assign_ = true;
  for (WorkerId worker = 0; worker < roster_.size(); ++worker) {
    if (due_s_[worker].value_or(now_s) >= now_s || roster_.size() == 1) continue;
    due_s_[worker].reset();
    if (!scheduler_.share_run_of(worker)) continue;
    warn(fmt::format("the run of rank {} on {} is long overdue, and goes to another as well", worker,
                     roster_[worker].host));
  }
  if (triage_.any_in_service()) triage_.review();
  if (std::exchange(hosts_changed_, false)) session_.save(hosts());
}

void Dispatcher::close() {
  std::vector<RunRecord> unreadable = triage_.close();
  std::set<std::uint32_t> files;
  for (const RunRecord& run : unreadable) files.insert(run.instance);
  if (files.size() > kMostBrokenFiles) {
    throw std::runtime_error(fmt::format("{} vanished or changed on every host, so their runs are not recorded: {}",
                                         counted(files.size(), "file"), unreadable[0].reason));
  }
  for (RunRecord& run : unreadable) session_.record(std::move(run));
}

std::vector<Host> Dispatcher::hosts() const {
  std::vector<Host> hosts = roster_.hosts();
  for (Host& host : hosts) {
    host.fault = triage_.fault(host.name);
    host.runs_moved = triage_.runs_moved(host.name);
  }
  return hosts;
}

void Dispatcher::record(RunRecord run) {
  if (probation_.note(run) && failure_.empty()) {
    failure_ = fmt::format(
        "the first runs of solver {} all failed alike and at once: {}. Correct its command and start again, or give "
        "--keep-going",
        session_.plan().campaign.solvers[run.solver].name, failure_message(run));
  }
  if (!warned_of_cpu_) {
    CpuShare& share = cpu_shares_[run.host];
    share.add(run);
    warned_of_cpu_ = now_s_ > kCpuWarningSeconds && share.is_starved();
    if (warned_of_cpu_) warn(describe_starvation(run.host, share));
  }
  session_.record(std::move(run));
}

void Dispatcher::take_out(const std::string& host, const std::string& cause) {
  hosts_changed_ = true;
  bool any_sound = false;
  for (WorkerId worker = 0; worker < roster_.size(); ++worker) {
    if (roster_[worker].host == host) scheduler_.lose(worker);
    any_sound = any_sound || triage_.fault(roster_[worker].host).empty();
  }
  if (any_sound) {
    warn(fmt::format("host {} is out of service, and its runs go to other hosts: {}", host, cause));
  } else if (failure_.empty()) {
    failure_ = fmt::format("host {} is out of service, and no other is left: {}", host, cause);
  }
}

}  // namespace localsmt::batch
