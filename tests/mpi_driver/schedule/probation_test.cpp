#include "schedule/probation.h"

#include <gtest/gtest.h>

namespace localsmt::batch {
namespace {

class Trials : public ::testing::Test {
 protected:
  void plan(std::uint32_t instances, std::uint64_t seeds) {
    for (std::uint32_t instance = 0; instance < instances; ++instance) {
      for (std::uint64_t seed = 0; seed < seeds; ++seed) pending.push_back({instance, 0, seed});
    }
    order_trials_first(pending);
  }

  RunRecord failure(std::size_t index) const {
    const PlannedRun& run = pending[index];
    return {.instance = run.instance,
            .seed = run.seed,
            .host = "",
            .reason = "no answer, exit code 1\nstderr: /set/" + std::to_string(index) + ".smt2: bad option"};
  }

  std::vector<PlannedRun> pending;
};

TEST_F(Trials, EndASolverOnceItsFirstInstancesHaveAllFailed) {
  plan(40, 10);
  Probation probation(pending, {});
  for (std::size_t index = 1; index < 30; ++index) ASSERT_FALSE(probation.note(failure(index)));
  EXPECT_TRUE(probation.note(failure(0)));
  EXPECT_EQ(pending[Probation::kTrials - 1].instance, Probation::kTrials - 1);
}

TEST_F(Trials, AreOverAfterAnAnswerASlowFailureOrAnotherKind) {
  plan(40, 1);
  std::vector<RunRecord> odd(3, failure(3));
  odd[0].result = Result::kUnknown;
  odd[1].wall_s = 30;
  odd[2].reason = "no answer, exit code 2\nstderr: bad option";
  for (const RunRecord& other : odd) {
    Probation probation(pending, {});
    for (std::size_t index = 0; index < 40; ++index) ASSERT_FALSE(probation.note(index == 3 ? other : failure(index)));
  }
}

TEST_F(Trials, AreFewerInASmallCampaignAndNoneInATinyOne) {
  for (const std::uint32_t instances : {7U, 8U}) {
    pending.clear();
    plan(instances, 10);
    Probation probation(pending, {});
    std::size_t ended = 0;
    while (ended < pending.size() && !probation.note(failure(ended))) ++ended;
    EXPECT_EQ(ended, instances == 8 ? 7 : pending.size());
  }
}

TEST_F(Trials, HoldBackAllButFortyRunsForAWhile) {
  plan(100, 1);
  Probation probation(pending, {});
  EXPECT_TRUE(probation.admits(39, 0, 10));
  EXPECT_FALSE(probation.admits(40, 0, 10));
  EXPECT_TRUE(probation.admits(40, 0, 11));
  probation.note(failure(1));
  EXPECT_FALSE(probation.admits(41, 0, 11));
  EXPECT_TRUE(probation.admits(41, 0, 16));
  RunRecord answer = failure(2);
  answer.result = Result::kSat;
  probation.note(answer);
  EXPECT_TRUE(probation.admits(41, 0, 11));
}

}  // namespace
}  // namespace localsmt::batch
