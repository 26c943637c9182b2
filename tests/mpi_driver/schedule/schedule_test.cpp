#include <gtest/gtest.h>

#include <random>

#include "schedule/order.h"
#include "schedule/scheduler.h"

namespace localsmt::batch {
namespace {

TEST(Scheduler, GivesALostRunToAnotherFirstAndDropsTheDuplicate) {
  Scheduler scheduler(3, 2);
  scheduler.offer(0);
  scheduler.offer(1);
  EXPECT_EQ(scheduler.next().value().run, 0U);
  EXPECT_EQ(scheduler.next().value().run, 1U);
  EXPECT_FALSE(scheduler.next());
  scheduler.lose(1);
  EXPECT_TRUE(scheduler.finish(0, 0));
  EXPECT_EQ(scheduler.next().value().run, 1U);
  EXPECT_TRUE(scheduler.finish(0, 1));
  scheduler.regain(1);
  EXPECT_FALSE(scheduler.finish(1, 1));
  EXPECT_FALSE(scheduler.done());
}

TEST(Scheduler, CountsEveryRunOnceWhateverBefallsTheWorkers) {
  constexpr int kWorkers = 5;
  constexpr std::size_t kRuns = 30;
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    Scheduler scheduler(kRuns, kWorkers);
    std::vector<std::optional<RunId>> running(kWorkers);
    std::vector<bool> lost(kWorkers);
    std::vector<bool> dead(kWorkers);
    std::vector<int> recorded(kRuns);
    for (WorkerId worker = 0; worker < kWorkers; ++worker) scheduler.offer(worker);
    for (int step = 0; step < 10000 && !scheduler.done(); ++step) {
      while (const auto next = scheduler.next()) {
        ASSERT_FALSE(running[next->worker] || lost[next->worker] || recorded[next->run] > 0) << seed;
        running[next->worker] = next->run;
      }
      const auto worker = static_cast<WorkerId>(random() % kWorkers);
      if (worker != 0 && random() % 4 == 0) {
        scheduler.lose(worker);
        lost[worker] = true;
        dead[worker] = dead[worker] || random() % 5 == 0;
      } else if (!dead[worker]) {
        scheduler.regain(worker);
        lost[worker] = false;
        if (!running[worker] || random() % 2 == 0) continue;
        if (scheduler.finish(worker, *running[worker])) ++recorded[*running[worker]];
        running[worker].reset();
      }
    }
    ASSERT_EQ(recorded, std::vector<int>(kRuns, 1)) << seed;
  }
}

TEST(Order, IsLongestFirstByTheNearestEarlierRun) {
  Campaign campaign;
  campaign.solvers = {{"ours", "", "", ""}};
  for (const char* name : {"a", "b", "c", "d"}) campaign.instances.emplace_back().name = name;
  Campaign earlier = campaign;
  earlier.instances.pop_back();
  earlier.solvers.insert(earlier.solvers.begin(), {"theirs", "", "", ""});
  const auto add = [&](std::uint32_t instance, std::uint32_t solver, std::uint64_t seed, double wall_s) {
    earlier.runs.push_back({instance, solver, seed, Result::kSat, ModelCheck::kValid, 1, 0, wall_s, 0, "", ""});
  };
  add(0, 0, 1, 90);
  add(0, 1, 2, 80);
  add(0, 1, 1, 1);
  add(1, 1, 2, 4);
  add(1, 1, 3, 10);
  add(2, 0, 1, 5);
  std::vector<PlannedRun> runs{{0, 0, 1}, {1, 0, 1}, {2, 0, 1}, {3, 0, 1}};
  order_longest_first(runs, campaign, earlier);
  std::string order;
  for (const PlannedRun& run : runs) order += campaign.instances[run.instance].name;
  EXPECT_EQ(order, "dbca");
}

}  // namespace
}  // namespace localsmt::batch
