#include "diff/permutation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>

namespace localsmt::batch {
namespace {

// The new campaign's sum under every way of dealing out every instance's runs.
std::vector<int> all_sums(const std::vector<PairedScores>& instances) {
  std::vector<int> sums{0};
  for (const PairedScores& instance : instances) {
    std::vector<int> scores = instance.base;
    scores.insert(scores.end(), instance.fresh.begin(), instance.fresh.end());
    std::vector<int> next;
    for (unsigned chosen = 0; chosen < 1U << scores.size(); ++chosen) {
      if (static_cast<std::size_t>(std::popcount(chosen)) != instance.fresh.size()) continue;
      int part = 0;
      for (std::size_t at = 0; at < scores.size(); ++at) part += (chosen >> at & 1) != 0 ? scores[at] : 0;
      for (const int sum : sums) next.push_back(sum + part);
    }
    sums = next;
  }
  return sums;
}

TEST(PermutationTest, AgreesWithEnumeration) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    std::vector<PairedScores> instances(1 + random() % 3);
    PermutationTest test;
    int observed = 0;
    for (PairedScores& instance : instances) {
      for (std::vector<int>* side : {&instance.base, &instance.fresh}) {
        side->resize(1 + random() % 3);
        for (int& score : *side) score = static_cast<int>(random() % 5) - 2;
      }
      test.add(instance);
      observed = std::accumulate(instance.fresh.begin(), instance.fresh.end(), observed);
    }
    const std::vector<int> sums = all_sums(instances);
    const auto as_high = std::count_if(sums.begin(), sums.end(), [&](int sum) { return sum >= observed; });
    EXPECT_NEAR(test.p_value(), static_cast<double>(as_high) / static_cast<double>(sums.size()), 1e-12);
  }
}

TEST(PermutationTest, TheApproximationTakesOverSmoothly) {
  const auto sign_test = [](int losses, int gains) {
    PermutationTest test;
    for (int at = 0; at < losses + gains; ++at) test.add(at < losses ? PairedScores{{0}, {1}} : PairedScores{{1}, {0}});
    return test.p_value();
  };
  EXPECT_NEAR(sign_test(2065, 1935), sign_test(2066, 1936), 1e-4);
  EXPECT_NEAR(sign_test(2066, 1936), 0.0207, 2e-4);
}

}  // namespace
}  // namespace localsmt::batch
