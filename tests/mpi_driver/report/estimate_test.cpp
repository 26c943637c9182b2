#include "report/estimate.h"

#include <gtest/gtest.h>

#include "mpi_driver/report/campaign_builder.h"
#include "report/report.h"
#include "support/folder.h"

namespace localsmt::batch {
namespace {

// Of wisa, 2 solved of 4; all of fft; nothing of dillig.
Campaign sample() {
  Campaign campaign =
      plan_campaign({"QF_LIA/fft/0", "QF_LIA/wisa/0", "QF_LIA/wisa/1", "QF_LIA/wisa/2", "QF_LIA/wisa/3"}, {"a"});
  for (std::uint32_t at = 0; at < 5; ++at) add_timed_run(campaign, at, 0, at < 3 ? 1 : 99);
  campaign.strata = {{"QF_LIA", "dillig", false, 230}, {"QF_LIA", "fft", false, 1}, {"QF_LIA", "wisa", false, 100}};
  return campaign;
}

TEST(Estimate, ScalesEachFamilyAndAdmitsWhatItDoesNotKnow) {
  const Campaign campaign = sample();
  Study study = make_study({{"only", &campaign}});
  add_estimate(study, {});
  const std::vector<EstimateRow> rows = estimate(study);
  EXPECT_EQ(rows[0].solved[0].low, 0);
  EXPECT_EQ(rows[0].solved[0].high, 230);
  EXPECT_EQ(rows[1].solved[0].margin(), 0);
  EXPECT_EQ(rows[2].solved[0].count, 50);
  EXPECT_EQ(rows.back().row.instances, 331U);
  EXPECT_EQ(rows.back().solved[0].high, 231 + rows[2].solved[0].high);
  EXPECT_PRED2(has, render_text(report_document(study, Published::kShow), TextDevice::kFile), " 50 ± 39 ");
}

TEST(Estimate, AllowsAnyOutcomeOfRunsThatWait) {
  Campaign campaign = sample();
  const Interval before = estimate(make_study({{"only", &campaign}}))[2].solved[0];
  raise_cutoff(campaign, 100);
  const Interval waiting = estimate(make_study({{"only", &campaign}}))[2].solved[0];
  EXPECT_EQ(waiting.low, before.low);
  EXPECT_EQ(waiting.high, 100);
}

TEST(Estimate, JudgesEachSolverByItsOwnDraw) {
  const Campaign large = sample();
  Campaign small = plan_campaign({"QF_LIA/wisa/0"}, {"b"});
  add_timed_run(small, 0, 0, 1);
  EXPECT_EQ(estimate(make_study({{"large", &large}, {"small", &small}}))[2].solved[1].count, 100);
}

TEST(Estimate, TakesAPopulationFromAFile) {
  const Folder folder;
  const Campaign campaign = sample();
  const auto total_for = [&](const std::string& lines) {
    Study study = make_study({{"only", &campaign}});
    add_estimate(study, read_population(folder.write("sizes", lines)));
    return estimate(study).back().solved[0].count;
  };
  EXPECT_EQ(total_for("# sizes\r\nQF_LIA/fft 3\r\nQF_LIA/wisa\t10\r\n"), 8);
  EXPECT_PRED2(has, failure_of([&] { total_for("QF_LIA/fft 3\nQF_LIA/wisa 3"); }), "QF_LIA/wisa needs");
  EXPECT_PRED2(has, failure_of([&] { total_for("QF_LIA/fft 3\nQF_LIA/wisa"); }), "sizes:2: ");
}

}  // namespace
}  // namespace localsmt::batch
