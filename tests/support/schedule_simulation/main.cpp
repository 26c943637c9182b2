// Drives the real scheduler, ordering and polling pace through a campaign of the paper's size, on a simulated clock.
//   schedule-simulation MILLISECONDS-PER-MESSAGE
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <queue>
#include <random>
#include <tuple>

#include "published/published.h"
#include "schedule/order.h"
#include "schedule/pace.h"
#include "schedule/scheduler.h"

namespace localsmt::batch {
namespace {

constexpr double kShortestRun = 0.01;

template <class Value>
using Earliest = std::priority_queue<Value, std::vector<Value>, std::greater<>>;

// The paper gives no times. What LocalSMT solves there takes a log-uniform time here, and the rest the cutoff.
Campaign paper_campaign() {
  Campaign campaign;
  campaign.solvers.emplace_back();
  std::mt19937 random(1);
  for (const PublishedFamily& family : published_table().families) {
    for (int index = 0; index < family.instances; ++index) {
      RunRecord& run = campaign.runs.emplace_back();
      run.instance = static_cast<std::uint32_t>(campaign.instances.size());
      const double share = index < family.solved.back() ? static_cast<double>(random()) / std::mt19937::max() : 1;
      run.wall_s = kShortestRun * std::pow(kPublishedCutoffSeconds / kShortestRun, share);
      campaign.instances.emplace_back().name = fmt::format("{:05}", run.instance);
    }
  }
  return campaign;
}

std::vector<double> times_in_order(const Campaign& campaign, bool longest_first) {
  std::vector<PlannedRun> runs;
  runs.reserve(campaign.runs.size());
  for (const RunRecord& run : campaign.runs) runs.push_back({run.instance, 0, 0});
  order_shuffled(runs, campaign);
  if (longest_first) order_longest_first(runs, campaign, campaign);
  std::vector<double> times;
  times.reserve(runs.size());
  for (const PlannedRun& run : runs) times.push_back(campaign.runs[run.instance].wall_s);
  return times;
}

double ideal_length(std::vector<double> times, int ranks) {
  std::sort(times.rbegin(), times.rend());
  Earliest<double> free_at(std::greater<>(), std::vector<double>(ranks, 0.0));
  double length = 0;
  for (const double time : times) {
    const double end = free_at.top() + time;
    free_at.pop();
    free_at.push(end);
    length = std::max(length, end);
  }
  return length;
}

// When a rank that has been idle since `since` first looks at what came at `arrival`.
double noticed(double since, double arrival) {
  double time = since;
  while (time < arrival) time += pause_after(time - since);
  return time;
}

// The master handles one message at a time, and pays for each that it receives or sends.
double simulated_length(const std::vector<double>& times, int ranks, double message_s) {
  Scheduler scheduler(times.size(), ranks);
  for (WorkerId worker = 0; worker < ranks; ++worker) scheduler.offer(worker);
  std::vector<double> idle_since(ranks, 0.0);
  Earliest<std::tuple<double, WorkerId, RunId>> results;
  double now = 0;
  while (!scheduler.done()) {
    while (const std::optional<Assignment> next = scheduler.next()) {
      now += message_s;
      results.emplace(noticed(idle_since[next->worker], now) + times[next->run], next->worker, next->run);
    }
    const auto [end, worker, run] = results.top();
    results.pop();
    idle_since[worker] = end;
    now = noticed(now, end) + message_s;
    scheduler.finish(worker, run);
  }
  return now;
}

}  // namespace
}  // namespace localsmt::batch

int main(int argc, char** argv) try {
  using namespace localsmt::batch;
  const double message_s = argc == 2 ? std::strtod(argv[1], nullptr) / 1000 : 0;
  if (message_s <= 0) throw std::runtime_error("usage: schedule-simulation MILLISECONDS-PER-MESSAGE");
  const Campaign campaign = paper_campaign();
  const std::vector<double> ordered = times_in_order(campaign, true);
  const std::vector<double> shuffled = times_in_order(campaign, false);
  fmt::print("{} runs, {} ms a message\nranks  ideal (s)  --order-from  default order\n", ordered.size(), argv[1]);
  for (int ranks = 64; ranks <= 4096; ranks *= 2) {
    const double ideal = ideal_length(ordered, ranks);
    const auto excess = [&](const auto& times) {
      return 100 * (simulated_length(times, ranks, message_s) / ideal - 1);
    };
    fmt::print("{:5} {:10.0f} {:+12.3f}% {:+13.1f}%\n", ranks, ideal, excess(ordered), excess(shuffled));
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
