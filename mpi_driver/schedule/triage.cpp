#include "schedule/triage.h"

#include <fmt/format.h>

#include <algorithm>

#include "store/symptoms.h"

namespace localsmt::batch {
namespace {

// A host with this many failures in a row that wait for another's opinion gets no new runs meanwhile.
constexpr std::size_t kFailuresToPause = 8;
// After so many hosts, only one on which the solver is not failing has anything to add.
constexpr std::size_t kHostsAskedBlindly = 3;

}  // namespace

bool Triage::admits(const std::string& host, RunId run) const {
  if (const auto found = cases_.find(run); found != cases_.end()) return may_try(host, found->second);
  const HostState& state = hosts_.at(host);
  return state.fault.empty() && std::min(state.failures_in_a_row, state.open_cases) < kFailuresToPause;
}

void Triage::report(RunId run, RunRecord record) {
  blame_file_faults(run);
  if (is_failure(record.result)) return add_failure(run, std::move(record), false);

  hosts_[record.host].failures_in_a_row = 0;
  const std::uint32_t solver = record.solver;
  for (const RunId excused : health_.note_success(record.host, solver)) let_failure_stand(excused);
  const auto found = cases_.find(run);
  if (found == cases_.end()) return actions_.record(std::move(record));

  // A wrong answer is never held back.
  const bool wrong = record.result == Result::kWrong;
  found->second.success = std::move(record);
  std::vector<std::string> suspects;
  for (const Failure& failure : found->second.failures) {
    --hosts_[failure.record.host].open_cases;
    suspects.push_back(failure.record.host);
    health_.note_strike(failure.record.host, solver, run, failure_message(failure.record));
  }
  if (wrong) actions_.record(std::move(*cases_.extract(found).mapped().success));
  for (const std::string& host : suspects) take_out_if_sick(host, solver, false);
}

void Triage::report_file_fault(RunId run, RunRecord record) { add_failure(run, std::move(record), true); }

void Triage::report_unfit(RunId run, const std::string& host, const std::string& cause) {
  scheduler_.reopen(run);
  ++hosts_[host].runs_moved;
  take_out(host, cause);
}

void Triage::add_failure(RunId run, RunRecord record, bool of_file) {
  const std::string host = record.host;
  HostState& state = hosts_[host];
  if (!state.fault.empty()) return report_unfit(run, host, state.fault);

  Case& open = cases_[run];
  const auto is_here = [&](const Failure& failure) { return failure.record.host == host; };
  if (std::none_of(open.failures.begin(), open.failures.end(), is_here)) {
    const bool telling = health_.last_run_was_fine(host, record.solver);
    health_.note_failure(host, record.solver);
    ++state.failures_in_a_row;
    ++state.open_cases;
    open.failures.push_back({std::move(record), of_file, telling});
  }
  if (is_confirmed(open)) return confirm(run);
  scheduler_.reopen(run);
}

// The file has been read since, so it is the hosts that could not read it which are at fault.
void Triage::blame_file_faults(RunId run) {
  const auto found = cases_.find(run);
  if (found == cases_.end()) return;
  for (const Failure& failure : std::vector<Failure>(found->second.failures)) {
    if (failure.of_file) take_out(failure.record.host, failure.record.reason);
  }
}

bool Triage::may_try(const std::string& host, const Case& open) const {
  const HostState& state = hosts_.at(host);
  if (!state.present || !state.fault.empty()) return false;
  const auto is_here = [&](const Failure& failure) { return failure.record.host == host; };
  if (std::any_of(open.failures.begin(), open.failures.end(), is_here)) return false;
  return open.failures.size() < kHostsAskedBlindly || !health_.is_failing(host, open.failures[0].record.solver);
}

bool Triage::is_confirmed(const Case& open) const {
  const auto is_telling = [](const Failure& failure) { return failure.telling; };
  if (std::count_if(open.failures.begin(), open.failures.end(), is_telling) >= 2) return true;
  return std::none_of(hosts_.begin(), hosts_.end(), [&](const auto& host) { return may_try(host.first, open); });
}

void Triage::confirm(RunId run) {
  std::vector<Failure> failures = std::move(cases_.extract(run).mapped().failures);
  for (const Failure& failure : failures) --hosts_[failure.record.host].open_cases;
  // The best account is that of a host which read the file, and on which the solver works.
  const auto rank = [](const Failure& failure) { return std::pair(failure.of_file, !failure.telling); };
  const auto best = std::min_element(failures.begin(), failures.end(), [&](const Failure& left, const Failure& right) {
    return rank(left) < rank(right);
  });
  if (best->of_file) {
    unreadable_.push_back(std::move(best->record));
  } else {
    actions_.record(std::move(best->record));
  }
}

// A solver that fails now and then must not get a second chance from there being a second host.
void Triage::let_failure_stand(RunId run) {
  const auto node = cases_.extract(run);
  if (!node) return;
  RunRecord record = std::move(node.mapped().failures[0].record);
  if (const std::optional<RunRecord>& success = node.mapped().success) {
    record.reason += fmt::format("\ntried again on {}: {}", success->host, to_string(success->result));
  }
  actions_.record(std::move(record));
}

void Triage::take_out(const std::string& host, const std::string& cause) {
  HostState& state = hosts_[host];
  if (!state.fault.empty()) return;
  state.fault = cause.empty() ? "unknown cause" : cause;
  health_.forget(host);
  for (auto next = cases_.begin(); next != cases_.end();) {
    const auto current = next++;
    Case& open = current->second;
    state.runs_moved += std::erase_if(open.failures, [&](const Failure& one) { return one.record.host == host; });
    if (!open.failures.empty()) continue;
    std::optional<RunRecord> success = std::move(open.success);
    cases_.erase(current);
    if (success) actions_.record(std::move(*success));
  }
  actions_.take_out(host, state.fault);
}

void Triage::take_out_if_sick(const std::string& host, std::uint32_t solver, bool at_end) {
  if (const std::string cause = health_.diagnose(host, solver, at_end); !cause.empty()) take_out(host, cause);
}

void Triage::review() {
  std::vector<RunId> settled;
  for (const auto& [run, open] : cases_) {
    if (scheduler_.is_waiting(run) && is_confirmed(open)) settled.push_back(run);
  }
  for (const RunId run : settled) {
    scheduler_.withdraw(run);
    confirm(run);
  }
}

std::vector<RunRecord> Triage::close() {
  for (const auto& [host, solver] : health_.suspects()) take_out_if_sick(host, solver, true);
  while (!cases_.empty()) let_failure_stand(cases_.begin()->first);
  return std::move(unreadable_);
}

bool Triage::any_in_service() const {
  return std::any_of(hosts_.begin(), hosts_.end(),
                     [](const auto& host) { return host.second.present && host.second.fault.empty(); });
}

std::string Triage::fault(const std::string& host) const {
  const auto found = hosts_.find(host);
  return found == hosts_.end() ? "" : found->second.fault;
}

std::uint64_t Triage::runs_moved(const std::string& host) const {
  const auto found = hosts_.find(host);
  return found == hosts_.end() ? 0 : found->second.runs_moved;
}

}  // namespace localsmt::batch
