#include "cli/run_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "quantities/quantities.h"
#include "store/text.h"

namespace localsmt::batch {
namespace {

[[noreturn]] void reject(std::string_view flag, std::string_view text, std::string_view wanted) {
  throw std::runtime_error(fmt::format("{} {}: expected {}", flag, text, wanted));
}

template <class Value>
void add_once(std::vector<Value>& values, Value value) {
  if (std::find(values.begin(), values.end(), value) == values.end()) values.push_back(value);
}

}  // namespace

double parse_seconds(std::string_view flag, const std::string& text) {
  const double seconds = engine::parse_amount(text).value_or(0);
  if (seconds < 1e-3 || seconds > 1e9) reject(flag, text, "a positive number of seconds");
  return seconds;
}

double parse_grace(const std::string& text) {
  const double seconds = engine::parse_amount(text).value_or(-1);
  if (seconds < 0 || seconds > 1e9) reject("--grace", text, "a number of seconds, 0 or more");
  return seconds;
}

std::uint64_t parse_whole(std::string_view flag, const std::string& text, std::uint64_t least) {
  const std::optional<std::uint64_t> number = engine::parse_count(text);
  if (!number || *number < least) reject(flag, text, fmt::format("a whole number, {} or more", least));
  return *number;
}

std::uint64_t parse_memory(const std::string& text) {
  const std::uint64_t bytes = engine::parse_size(text).value_or(0);
  if (bytes < (1 << 20)) reject("--memory", text, "a size of at least 1M, as 8G or 512M");
  return bytes;
}

ProgressStyle parse_progress(const std::string& text) {
  if (text == "auto") return ProgressStyle::kAuto;
  if (text == "bar") return ProgressStyle::kBar;
  if (text == "lines") return ProgressStyle::kLines;
  if (text == "none") return ProgressStyle::kNone;
  reject("--progress", text, "auto, bar, lines or none");
}

std::vector<std::uint64_t> parse_seeds(const std::vector<std::string>& words) {
  std::vector<std::uint64_t> seeds;
  for (const std::string& word : words) add_once(seeds, parse_whole("--seed", word, 0));
  return seeds;
}

std::vector<Status> parse_statuses(const std::vector<std::string>& words) {
  std::vector<Status> statuses;
  for (const std::string& word : words) {
    if (trim(word) == "all") {
      for (const Status status : {Status::kSat, Status::kUnsat, Status::kUnknown}) add_once(statuses, status);
    } else if (const std::optional<Status> status = parse_status(trim(word))) {
      add_once(statuses, *status);
    } else {
      reject("--status", word, "sat, unsat, unknown or all");
    }
  }
  return statuses;
}

std::vector<Result> parse_results(const std::vector<std::string>& words) {
  std::vector<Result> results;
  for (const std::string& word : words) {
    const std::optional<Result> result = parse_result(trim(word));
    if (!result) reject("--retry", word, "sat, unsat, unknown, timeout, memout, error, crash or wrong");
    add_once(results, *result);
  }
  return results;
}

}  // namespace localsmt::batch
