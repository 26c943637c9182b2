#include "schedule/order.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <span>
#include <utility>

namespace localsmt::batch {
namespace {

template <class Key>
void sort_by_falling(std::vector<PlannedRun>& runs, Key key) {
  std::vector<std::pair<decltype(key(runs[0])), PlannedRun>> keyed;
  keyed.reserve(runs.size());
  for (const PlannedRun& run : runs) keyed.emplace_back(key(run), run);
  std::stable_sort(keyed.begin(), keyed.end(),
                   [](const auto& left, const auto& right) { return left.first > right.first; });
  std::transform(keyed.begin(), keyed.end(), runs.begin(), [](const auto& entry) { return entry.second; });
}

double expected_seconds(std::span<const RunRecord* const> history, std::optional<std::uint32_t> solver,
                        std::uint64_t seed) {
  int best_likeness = -1;
  double sum = std::numeric_limits<double>::infinity();
  int count = 1;
  for (const RunRecord* run : history) {
    const int likeness = run->solver != solver ? 0 : run->seed != seed ? 1 : 2;
    if (likeness > best_likeness) {
      best_likeness = likeness;
      sum = run->wall_s;
      count = 1;
    } else if (likeness == best_likeness) {
      sum += run->wall_s;
      ++count;
    }
  }
  return sum / count;
}

}  // namespace

void order_shuffled(std::vector<PlannedRun>& runs, const Campaign& campaign) {
  sort_by_falling(
      runs, [&](const PlannedRun& run) { return std::hash<std::string>()(campaign.instances[run.instance].name); });
}

void order_longest_first(std::vector<PlannedRun>& runs, const Campaign& campaign, const Campaign& earlier) {
  std::vector<std::vector<const RunRecord*>> history(earlier.instances.size());
  for (const RunRecord& run : earlier.runs) history[run.instance].push_back(&run);
  for (const RunRecord& run : earlier.cut_short) history[run.instance].push_back(&run);
  sort_by_falling(runs, [&](const PlannedRun& run) {
    const auto instance = earlier.find_instance(campaign.instances[run.instance].name);
    if (!instance) return std::numeric_limits<double>::infinity();
    return expected_seconds(history[*instance], earlier.find_solver(campaign.solvers[run.solver].name), run.seed);
  });
}

}  // namespace localsmt::batch
