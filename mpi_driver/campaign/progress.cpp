#include "campaign/progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "campaign/console.h"

namespace localsmt::batch {
namespace {

constexpr double kBarPeriod = 0.2;
constexpr double kShortestLinePeriod = 10;
constexpr double kLongestLinePeriod = 600;
constexpr std::size_t kBarCells = 20;

}  // namespace

void RunCounts::add(Result result) {
  ++done;
  if (result == Result::kSat) ++solved;
  if (result == Result::kError || result == Result::kCrash) ++failed;
  if (result == Result::kWrong) ++wrong;
}

Progress::Progress(ProgressStyle style, const RunCounts& start, double cutoff_s)
    : style_(style), width_(terminal_width()), done_before_(start.done), cutoff_s_(cutoff_s) {
  if (style_ == ProgressStyle::kAuto) style_ = width_ > 0 ? ProgressStyle::kBar : ProgressStyle::kLines;
  next_s_ = style_ == ProgressStyle::kBar ? 0 : kShortestLinePeriod;
}

Progress::~Progress() { clear_status_line(); }

void Progress::update(const RunCounts& tally, int workers, double elapsed_s) {
  if (style_ == ProgressStyle::kNone || elapsed_s < next_s_) return;
  if (style_ == ProgressStyle::kLines) {
    next_s_ = elapsed_s + std::clamp(elapsed_s / 4, kShortestLinePeriod, kLongestLinePeriod);
    say(describe(tally, workers, elapsed_s));
    return;
  }
  next_s_ = elapsed_s + kBarPeriod;
  const std::string filled(kBarCells * tally.done / tally.total, '#');
  const std::string line = fmt::format("[{:-<{}}] {}", filled, kBarCells, describe(tally, workers, elapsed_s));
  // A line that wraps could not be drawn over.
  draw_status_line(line.substr(0, width_ > 0 ? width_ - 1 : line.size()));
}

std::string Progress::describe(const RunCounts& tally, int workers, double elapsed_s) const {
  std::string text = fmt::format("{}/{} runs, {} solved", tally.done, tally.total, tally.solved);
  if (tally.wrong > 0) text += fmt::format(", {} WRONG", tally.wrong);
  if (tally.failed > 0) text += fmt::format(", {} failed", tally.failed);
  const auto left = static_cast<double>(tally.total - tally.done);
  const double at_most = std::ceil(left / std::max(workers, 1)) * cutoff_s_;
  if (tally.done == done_before_) return fmt::format("{}, at most {} left", text, format_duration(at_most));
  const double at_this_rate = left * elapsed_s / static_cast<double>(tally.done - done_before_);
  return fmt::format("{}, about {} left", text, format_duration(std::min(at_this_rate, at_most)));
}

std::string format_duration(double seconds) {
  const long whole = std::lround(std::ceil(seconds));
  if (whole < 60) return fmt::format("{}s", whole);
  if (whole < 3600) return fmt::format("{}m{:02}s", whole / 60, whole % 60);
  return fmt::format("{}h{:02}m", whole / 3600, whole / 60 % 60);
}

}  // namespace localsmt::batch
