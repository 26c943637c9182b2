#include "schedule/health.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace localsmt::batch {
namespace {

constexpr std::uint64_t kSuccessesToLiveDown = 30;
// Every strike on every host is a test, so the bar is high. It takes three strikes in a row at least.
constexpr double kChanceToConvict = 1e-5;
constexpr double kLeastRate = 0.02;

// Of `least` or more strikes among that many and `successes` more runs.
double chance_of(std::uint64_t least, std::uint64_t successes, double rate) {
  if (rate >= 1) return 1;
  const auto runs = static_cast<double>(least + successes);
  double term = std::pow(rate, runs);
  double sum = term;
  for (std::uint64_t count = 0; count < successes; ++count) {
    term *= (runs - static_cast<double>(count)) / static_cast<double>(count + 1) * (1 - rate) / rate;
    sum += term;
  }
  return sum;
}

}  // namespace

std::uint64_t Health::Chart::strikes_in_a_row() const {
  return std::count_if(strikes.begin(), strikes.end(),
                       [&](const Strike& one) { return one.successes_before == successes; });
}

std::vector<RunId> Health::note_success(const std::string& host, std::uint32_t solver) {
  Chart& chart = charts_[{host, solver}];
  ++chart.successes;
  chart.failing = false;
  std::vector<RunId> excused;
  while (!chart.strikes.empty() && chart.successes - chart.strikes.front().successes_before >= kSuccessesToLiveDown) {
    excused.push_back(chart.strikes.front().run);
    chart.strikes.pop_front();
  }
  return excused;
}

void Health::note_strike(const std::string& host, std::uint32_t solver, RunId run, std::string message) {
  Chart& chart = charts_[{host, solver}];
  ++chart.all_strikes;
  chart.strikes.push_back({run, chart.successes, std::move(message)});
}

void Health::forget(const std::string& host) {
  std::erase_if(charts_, [&](const auto& entry) { return entry.first.first == host; });
}

bool Health::is_failing(const std::string& host, std::uint32_t solver) const {
  const auto found = charts_.find({host, solver});
  return found != charts_.end() && found->second.failing;
}

bool Health::last_run_was_fine(const std::string& host, std::uint32_t solver) const {
  const auto found = charts_.find({host, solver});
  return found != charts_.end() && !found->second.failing;
}

std::vector<Health::Key> Health::suspects() const {
  std::vector<Key> keys;
  for (const auto& [key, chart] : charts_) {
    if (!chart.strikes.empty()) keys.push_back(key);
  }
  return keys;
}

std::string Health::diagnose(const std::string& host, std::uint32_t solver, bool at_end) const {
  const auto found = charts_.find({host, solver});
  if (found == charts_.end()) return "";
  const Chart& chart = found->second;

  double strikes_elsewhere = 0;
  double runs_elsewhere = 0;
  for (const auto& [key, other] : charts_) {
    // Another sick host must not make this one look ordinary.
    if (key.second != solver || key.first == host || other.all_strikes > 2 * other.successes) continue;
    const std::uint64_t streak = other.strikes_in_a_row();
    strikes_elsewhere += static_cast<double>(other.all_strikes - (streak > 1 ? streak : 0));
    runs_elsewhere += static_cast<double>(other.all_strikes + other.successes);
  }
  if (runs_elsewhere == 0) return "";
  // Twice the rate that was seen, since that is only an estimate.
  const double rate = std::max((2 * strikes_elsewhere + 1) / (runs_elsewhere + 1), kLeastRate);

  std::uint64_t count = chart.strikes.size();
  for (const Strike& first : chart.strikes) {
    const bool unmatched =
        at_end && count >= 2 && strikes_elsewhere == 0 && count > chart.successes - first.successes_before;
    if (unmatched || chance_of(count, chart.successes - first.successes_before, rate) < kChanceToConvict) {
      return fmt::format("{} runs failed there that succeed elsewhere: {}", count, chart.strikes.back().message);
    }
    --count;
  }
  return "";
}

}  // namespace localsmt::batch
