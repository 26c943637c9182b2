#include "diff/diff.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>

#include "mpi_driver/report/campaign_builder.h"

namespace localsmt::batch {
namespace {

constexpr double kNever = 1e9;

// Families of ten instances, and a cutoff of 10 s.
Campaign campaign_of(std::uint32_t instances, std::vector<std::uint64_t> seeds,
                     const std::function<double(std::uint32_t)>& seconds) {
  std::vector<std::string> names;
  for (std::uint32_t at = 0; at < instances; ++at) {
    names.push_back("L/" + std::to_string(100 + at / 10) + "/" + std::to_string(at % 10));
  }
  Campaign campaign = plan_campaign(names, {"solver"}, std::move(seeds));
  for (std::uint32_t at = 0; at < instances; ++at) {
    for (const std::uint64_t seed : campaign.seeds) add_timed_run(campaign, at, 0, seconds(at), seed);
  }
  return campaign;
}

Campaign steady(double seconds, std::vector<std::uint64_t> seeds = {1}) {
  return campaign_of(20, std::move(seeds), [=](std::uint32_t) { return seconds; });
}

Campaign losing(std::uint32_t lost, std::vector<std::uint64_t> seeds = {1}) {
  return campaign_of(20, std::move(seeds), [=](std::uint32_t at) { return at < lost ? kNever : 1; });
}

Diff diff_of(const Campaign& base, const Campaign& fresh) { return compare({"base", &base}, {"new", &fresh}); }
std::string verdict_of(const Campaign& base, const Campaign& fresh) {
  return std::string(to_string(diff_of(base, fresh).verdict()));
}

TEST(Diff, AHalfRaisedCutoffIsComparedAtTheOldOne) {
  Campaign raised = losing(10);
  raise_cutoff(raised, 100);
  EXPECT_EQ(verdict_of(losing(10), raised), "clean");
  EXPECT_EQ(verdict_of(losing(0), raised), "regression");
  Campaign whole = steady(1);
  whole.settings.cutoff_s = 100;
  EXPECT_EQ(verdict_of(whole, raised), "regression");
  EXPECT_EQ(verdict_of(raised, whole), "incomplete");
}

TEST(Diff, ANightOfMostlyErrorsIsNeverClean) {
  Campaign broken = steady(1);
  for (std::size_t at = 0; at < 11; ++at) {
    broken.runs[at].result = Result::kError;
    broken.runs[at].reason = "cannot read";
  }
  EXPECT_EQ(verdict_of(steady(1), broken), "regression");
  EXPECT_EQ(verdict_of(broken, broken), "incomplete");
  EXPECT_EQ(diff_of(broken, broken).gaps.at(0),
            "new is mostly errors: solver failed in 11 of 20 runs, most often with: cannot read");
  EXPECT_EQ(verdict_of(broken, steady(1)), "clean");
  broken.runs[0].result = Result::kUnknown;
  EXPECT_EQ(verdict_of(broken, broken), "clean");
}

TEST(Diff, OneSeedNeedsSixLossesAndFourSeedsNeedOne) {
  EXPECT_EQ(verdict_of(losing(0), losing(5)), "clean");
  EXPECT_EQ(diff_of(losing(0), losing(5)).solvers[0].all.count(ChangeKind::kLost), 5U);
  EXPECT_EQ(verdict_of(losing(0), losing(6)), "regression");
  EXPECT_EQ(verdict_of(losing(6), losing(0)), "clean");
  EXPECT_EQ(verdict_of(losing(0, {1, 2, 3}), losing(2, {4, 5, 6})), "regression");
  EXPECT_EQ(verdict_of(losing(0, {1, 2, 3, 4}), losing(1, {1, 2, 3, 4})), "regression");
}

TEST(Diff, IgnoresFlipsNearTheCutoff) {
  const Campaign base = steady(6);
  const Campaign fresh = steady(kNever);
  EXPECT_EQ(verdict_of(base, fresh), "clean");
  EXPECT_EQ(diff_of(base, fresh).solvers[0].all.count(ChangeKind::kNearCutoff), 20U);
}

TEST(Diff, GainsInOneFamilyDoNotHideLossesInAnother) {
  const Campaign fresh = campaign_of(20, {1}, [](std::uint32_t at) { return at < 10 ? 1 : kNever; });
  EXPECT_EQ(
      diff_of(losing(10), fresh).regressions(),
      std::vector<std::string>{"solver, L/101: more losses than chance explains (solved 10, now 0; p = 0.00098)"});
}

TEST(Diff, FindsRealSlowdownsOnly) {
  EXPECT_EQ(verdict_of(steady(1), steady(2)), "regression");
  EXPECT_EQ(verdict_of(steady(1), steady(1.3)), "clean");
  EXPECT_EQ(verdict_of(steady(0.01), steady(0.08)), "clean");
  EXPECT_EQ(verdict_of(steady(2), steady(1)), "clean");
}

TEST(Diff, ABusyMachineIsNoRegression) {
  Campaign slow = steady(3);
  for (RunRecord& run : slow.runs) run.cpu_s = 1;
  EXPECT_EQ(verdict_of(steady(1), slow), "clean");

  Campaign starved = steady(kNever);
  for (RunRecord& run : starved.runs) run.cpu_s = 3;
  EXPECT_EQ(verdict_of(steady(4), starved), "clean");
  EXPECT_EQ(verdict_of(steady(1), starved), "regression");
}

TEST(Diff, ASolverThatOnlyWaitsIsJudgedByWallTime) {
  Campaign waiting = steady(3);
  for (RunRecord& run : waiting.runs) run.cpu_s = 0.01;
  EXPECT_EQ(verdict_of(steady(1), waiting), "regression");
}

TEST(Diff, OneNewFaultIsARegressionAndAnOldOneIsNot) {
  for (const Result fault : {Result::kWrong, Result::kCrash, Result::kError, Result::kUnsat}) {
    Campaign faulty = steady(1);
    faulty.runs[3].result = fault;
    faulty.runs[3].model = ModelCheck::kNone;
    EXPECT_EQ(verdict_of(steady(1), faulty), "regression");
    EXPECT_EQ(verdict_of(faulty, faulty), "clean");
    EXPECT_EQ(verdict_of(faulty, steady(1)), "clean");
    EXPECT_EQ(compare({"a", &faulty}, {"a", &faulty}, OldWrongAnswers::kCount).verdict() == DiffVerdict::kRegression,
              fault == Result::kWrong);
  }
}

TEST(Diff, NeverCallsAPartialCampaignClean) {
  Campaign partial = steady(1);
  partial.runs.pop_back();
  EXPECT_EQ(verdict_of(steady(1), partial), "incomplete");
  EXPECT_EQ(verdict_of(partial, steady(1)), "incomplete");
  partial.instances.pop_back();
  EXPECT_EQ(verdict_of(steady(1), partial), "incomplete");
  EXPECT_EQ(verdict_of(partial, steady(1)), "clean");

  Campaign bad = losing(10);
  bad.runs.pop_back();
  EXPECT_EQ(verdict_of(steady(1), bad), "regression");
}

TEST(Diff, RefusesCampaignsWithNothingInCommon) {
  EXPECT_THROW(diff_of(steady(1), plan_campaign({"L/other/0"}, {"solver"})), std::runtime_error);
  EXPECT_THROW(diff_of(steady(1), plan_campaign({"L/100/0"}, {"x", "y"})), std::runtime_error);
}

// Run times of local search are about exponential, with means that span many orders of magnitude.
TEST(Diff, RaisesFewFalseAlarmsAndFindsAThreefoldSlowdown) {
  std::mt19937 random(1);
  const auto night = [&](double factor) {
    return campaign_of(60, {1, 2, 3}, [&](std::uint32_t at) {
      return -std::log((static_cast<double>(random() % 9999) + 1) / 1e4) * factor * std::pow(10, at % 10 * 0.4 - 2);
    });
  };
  int false_alarms = 0;
  for (int round = 0; round < 200; ++round) false_alarms += verdict_of(night(1), night(1)) == "regression" ? 1 : 0;
  EXPECT_LE(false_alarms, 10);
  for (int round = 0; round < 10; ++round) EXPECT_EQ(verdict_of(night(1), night(3)), "regression");
}

}  // namespace
}  // namespace localsmt::batch
