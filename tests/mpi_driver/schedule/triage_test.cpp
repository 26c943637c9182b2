#include "schedule/triage.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>

namespace localsmt::batch {
namespace {

enum class Fate : std::uint8_t { kFine, kFails, kUnreadable, kUnfit };

// Hosts of two ranks each, where whatever goes wrong does so much sooner than a run ends well.
class Simulation {
 public:
  Simulation(int hosts, std::size_t runs, unsigned seed, const std::function<Fate(int host, RunId run)>& fate)
      : recorded(runs), scheduler_(runs, 2 * hosts) {
    Triage triage(scheduler_, {[&](const RunRecord& run) { recorded[run.instance].push_back(run.result); },
                               [&](const std::string& host, const std::string&) { out.insert(std::stoi(host)); }});
    for (WorkerId worker = 0; worker < 2 * hosts; ++worker) {
      triage.set_present(host_of(worker), true);
      scheduler_.offer(worker);
    }
    std::mt19937 random(seed);
    std::multimap<double, std::pair<Assignment, Fate>> running;
    for (double now = 0; !scheduler_.done() && triage.any_in_service(); triage.review()) {
      while (const auto next =
                 scheduler_.next([&](WorkerId worker, RunId run) { return triage.admits(host_of(worker), run); })) {
        const Fate drawn = fate(next->worker / 2, next->run);
        const double length = static_cast<double>(1 + random() % 100) * (drawn == Fate::kFine ? 1 : 0.01);
        running.insert({now + length, {*next, drawn}});
        ++attempts;
      }
      if (running.empty()) throw std::runtime_error("stuck");
      now = running.begin()->first;
      const auto [assignment, drawn] = running.extract(running.begin()).mapped();
      report(triage, assignment, drawn);
    }
    unreadable = triage.close().size();
  }

  std::size_t count(Result result) const {
    return std::count(recorded.begin(), recorded.end(), std::vector<Result>{result});
  }

  std::vector<std::vector<Result>> recorded;
  std::set<int> out;
  std::size_t attempts = 0;
  std::size_t unreadable = 0;

 private:
  static std::string host_of(WorkerId worker) { return std::to_string(worker / 2); }

  void report(Triage& triage, const Assignment& done, Fate fate) {
    if (!scheduler_.finish(done.worker, done.run)) return;
    const RunRecord record{.instance = static_cast<std::uint32_t>(done.run),
                           .result = fate == Fate::kFine ? Result::kSat : Result::kError,
                           .host = host_of(done.worker),
                           .reason = "why"};
    if (fate == Fate::kUnfit) return triage.report_unfit(done.run, record.host, "full");
    if (fate == Fate::kUnreadable) return triage.report_file_fault(done.run, record);
    triage.report(done.run, record);
  }

  Scheduler scheduler_;
};

TEST(Triage, RecordsNothingThatSickHostsDid) {
  for (unsigned seed = 0; seed < 240; ++seed) {
    const int hosts = 2 + static_cast<int>(seed % 5);
    const int sick = 1 + static_cast<int>(seed / 5) % (hosts - 1);
    const std::size_t runs = seed % 4 == 0 ? 16 : 200;
    const auto fault = static_cast<Fate>(1 + seed % 3);
    const Simulation done(hosts, runs, seed, [&](int host, RunId) { return host < sick ? fault : Fate::kFine; });
    ASSERT_EQ(done.count(Result::kSat), runs) << seed;
    ASSERT_EQ(done.out.size(), static_cast<std::size_t>(sick)) << seed;
    ASSERT_LT(*done.out.rbegin(), sick) << seed;
    ASSERT_LE(done.attempts, runs + 25 * static_cast<std::size_t>(sick)) << seed;
  }
}

TEST(Triage, FindsAHostThatFallsSickLateOrFailsEveryOtherRun) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    const Simulation late(3, 400, seed,
                          [](int host, RunId run) { return host == 1 && run > 200 ? Fate::kFails : Fate::kFine; });
    ASSERT_EQ(late.out, std::set<int>{1}) << seed;
    ASSERT_EQ(late.count(Result::kSat), 400U) << seed;
    const Simulation half(3, 400, seed,
                          [](int host, RunId run) { return host == 1 && run % 2 == 0 ? Fate::kFails : Fate::kFine; });
    ASSERT_EQ(half.out, std::set<int>{1}) << seed;
    ASSERT_EQ(half.count(Result::kSat), 400U) << seed;
  }
}

TEST(Triage, RecordsWhatFailsEverywhereAndBlamesNoHost) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RunId every = 1 + seed % 3;
    const Simulation done(1 + static_cast<int>(seed % 7), 120, seed,
                          [&](int, RunId run) { return run % every == 0 ? Fate::kFails : Fate::kFine; });
    ASSERT_EQ(done.count(Result::kError), 120 / every) << seed;
    ASSERT_EQ(done.count(Result::kSat), 120 - 120 / every) << seed;
    ASSERT_TRUE(done.out.empty()) << seed;
  }
}

TEST(Triage, GivesASolverThatFailsAtRandomNoSecondChance) {
  for (const unsigned percent : {1U, 10U, 30U}) {
    for (unsigned seed = 0; seed < 10; ++seed) {
      std::mt19937 random(seed);
      std::vector<bool> seen(1500);
      std::size_t first_failures = 0;
      const Simulation done(4, seen.size(), seed, [&](int, RunId run) {
        const bool fails = random() % 100 < percent;
        if (fails && !seen[run]) ++first_failures;
        seen[run] = true;
        return fails ? Fate::kFails : Fate::kFine;
      });
      ASSERT_TRUE(done.out.empty()) << percent << "% " << seed;
      ASSERT_EQ(done.count(Result::kError), first_failures);
      ASSERT_EQ(done.count(Result::kSat), seen.size() - first_failures);
    }
  }
}

TEST(Triage, RecordsNothingWhereEveryHostHasTheFault) {
  const Simulation gone(3, 50, 1, [](int, RunId) { return Fate::kUnreadable; });
  EXPECT_EQ(gone.unreadable, 50U);
  EXPECT_EQ(gone.count(Result::kError), 0U);
  const Simulation full(3, 50, 1, [](int, RunId) { return Fate::kUnfit; });
  EXPECT_EQ(full.out.size(), 3U);
  EXPECT_EQ(full.count(Result::kError), 0U);
}

}  // namespace
}  // namespace localsmt::batch
