#include "store/symptoms.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string_view>
#include <tuple>

#include "store/text.h"

namespace localsmt::batch {
namespace {

constexpr std::size_t kLongestMessage = 300;
constexpr double kShortestRunSeconds = 0.25;
constexpr double kEnoughSeconds = 2;
constexpr double kStarvedShare = 0.75;

std::string_view first_line(std::string_view text) { return trim(text.substr(0, text.find('\n'))); }

// Banners and warnings come before the cause, and a usage text or a stack trace around it.
int weight_of(std::string_view line) {
  if (line.empty()) return 0;
  if (line.starts_with("...") || has_any_phrase(line, {"warning", "usage:", "traceback"})) return 1;
  if (line.starts_with('-')) return 2;  // an entry of a usage text, whatever it speaks of
  return has_any_phrase(line, {"error", "exception", "fatal", "fail", "invalid", "unknown ", "unrecognized",
                               "unsupported", "cannot", "not found"})
             ? 4
             : 3;
}

// Of what was kept of a stream, the first of the lines that are likeliest to name the cause.
std::string_view quoted_line(std::string_view reason, std::string_view label) {
  const std::size_t start = reason.find(label);
  if (start == std::string_view::npos) return "";
  std::string_view text = reason.substr(start + label.size());
  text = text.substr(0, std::min(text.find("\nstderr: "), text.find("\ntried again on ")));
  std::string_view best;
  while (!text.empty()) {
    if (weight_of(first_line(text)) > weight_of(best)) best = first_line(text);
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  return best;
}

}  // namespace

std::string failure_message(const RunRecord& run) {
  std::string message(first_line(run.reason));
  if (message.starts_with("no answer") || run.result == Result::kCrash) {
    std::string_view said = quoted_line(run.reason, "\nstderr: ");
    const std::string_view printed = quoted_line(run.reason, "\nstdout: ");
    if (weight_of(printed) > weight_of(said)) said = printed;
    if (!said.empty()) message += fmt::format(": {}", said);
  }
  return message.size() > kLongestMessage ? valid_utf8(message.substr(0, kLongestMessage)) + "..." : message;
}

std::string failure_kind(const RunRecord& run) {
  const std::string message = failure_message(run);
  // Our own words before the solver's hold an exit code or a signal, which does tell failures apart.
  const bool ours_first = message.starts_with("no answer") || run.result == Result::kCrash;
  std::size_t start = ours_first ? std::min(message.find(": "), message.size()) : 0;
  std::string kind = message.substr(0, start);
  while (start < message.size()) {
    const std::size_t end = std::min(message.find(' ', start), message.size());
    const std::string_view word = std::string_view(message).substr(start, end - start);
    if (word.find_first_of("0123456789/'`|") == std::string_view::npos) kind += fmt::format(" {}", word);
    start = end + 1;
  }
  return kind;
}

std::vector<Cause> causes_of_failure(const Campaign& campaign) {
  std::map<std::tuple<std::uint32_t, Result, std::string>, Cause> by_kind;
  for (const RunRecord& run : campaign.runs) {
    if (!is_failure(run.result) && run.result != Result::kWrong) continue;
    Cause& cause = by_kind[{run.solver, run.result, failure_kind(run)}];
    const std::string message = failure_message(run);
    if (cause.runs == 0 || std::tie(run.instance, message) < std::tie(cause.instance, cause.message)) {
      cause = {run.solver, run.result, cause.runs, run.instance, message};
    }
    ++cause.runs;
  }
  std::vector<Cause> causes;
  causes.reserve(by_kind.size());
  for (auto& [kind, cause] : by_kind) causes.push_back(std::move(cause));
  std::stable_sort(causes.begin(), causes.end(),
                   [](const Cause& left, const Cause& right) { return left.runs > right.runs; });
  return causes;
}

void CpuShare::add(const RunRecord& run) {
  if (run.wall_s < kShortestRunSeconds) return;
  // A solver with threads must not make up for one that waits.
  cpu_s_ += std::min(run.cpu_s, run.wall_s);
  wall_s_ += run.wall_s;
}

bool CpuShare::is_starved() const { return wall_s_ >= kEnoughSeconds && share() < kStarvedShare; }

std::string describe_starvation(const std::string& host, const CpuShare& share) {
  return fmt::format(
      "runs on {} got only {:.0f}% of their wall time as CPU time: unless the solver waits by itself, they share their "
      "cores or wait for a disk, and the timings are distorted",
      host, 100 * share.share());
}

std::vector<std::string> starvation_warnings(const Campaign& campaign) {
  std::map<std::string, CpuShare> shares;
  for (const RunRecord& run : campaign.runs) shares[run.host].add(run);
  std::vector<std::string> warnings;
  for (const auto& [host, share] : shares) {
    if (share.is_starved()) warnings.push_back(describe_starvation(host, share));
  }
  return warnings;
}

}  // namespace localsmt::batch
