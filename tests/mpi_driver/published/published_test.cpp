#include "published/published.h"

#include <gtest/gtest.h>

namespace localsmt::batch {
namespace {

// The number of instances, then each solver's count.
std::vector<int> totals_of(std::string_view logic) {
  std::vector<int> totals(1 + published_table().solvers.size());
  for (const PublishedFamily& family : published_table().families) {
    if (family.logic != logic) continue;
    totals[0] += family.instances;
    for (std::size_t solver = 0; solver < family.solved.size(); ++solver) totals[1 + solver] += family.solved[solver];
  }
  return totals;
}

TEST(Published, FamiliesAddUpToThePapersTotals) {
  EXPECT_EQ(published_table().solvers, (std::vector<std::string>{"MathSAT5", "cvc5", "Yices2", "Z3", "LocalSMT"}));
  EXPECT_EQ(totals_of("QF_LIA"), (std::vector<int>{8512, 8061, 7008, 7656, 8002, 7390}));
  EXPECT_EQ(totals_of("QF_IDL"), (std::vector<int>{1611, 877, 1125, 1312, 1318, 1006}));
  EXPECT_EQ(totals_of("QF_NIA"), (std::vector<int>{18419, 12403, 9443, 11099, 13765, 13801}));
}

TEST(Published, FindsAFamilyByLogicAndFolder) {
  const PublishedFamily* family = find_published("QF_NIA", "20170427-VeryMax/SAT14");
  ASSERT_NE(family, nullptr);
  EXPECT_EQ(family->paper_name, "SAT14");
  EXPECT_TRUE(family->with_bool);
  EXPECT_EQ(find_published("QF_LIA", "20170427-VeryMax/SAT14"), nullptr);
}

}  // namespace
}  // namespace localsmt::batch
