#include "diff/permutation.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace localsmt::batch {
namespace {

constexpr std::size_t kLargestExactSum = 4000;

// The probability of each sum, from 0 on.
using Distribution = std::vector<double>;

std::vector<int> pooled(const PairedScores& instance) {
  std::vector<int> scores = instance.base;
  scores.insert(scores.end(), instance.fresh.begin(), instance.fresh.end());
  std::sort(scores.begin(), scores.end());
  return scores;
}

std::size_t largest_sum(const PairedScores& instance) {
  const std::vector<int> scores = pooled(instance);
  return std::accumulate(scores.end() - instance.fresh.size(), scores.end(), std::size_t{0});
}

Distribution sums_by_chance(const PairedScores& instance) {
  const std::size_t drawn = instance.fresh.size();
  const std::size_t width = largest_sum(instance) + 1;
  std::vector<Distribution> ways(drawn + 1, Distribution(width));
  ways[0][0] = 1;
  for (const int score : pooled(instance)) {
    for (std::size_t count = drawn; count > 0; --count) {
      for (std::size_t sum = score; sum < width; ++sum) ways[count][sum] += ways[count - 1][sum - score];
    }
  }
  const double all_ways = std::accumulate(ways[drawn].begin(), ways[drawn].end(), 0.0);
  for (double& share : ways[drawn]) share /= all_ways;
  return ways[drawn];
}

double exact_tail(const std::vector<PairedScores>& instances, std::size_t observed) {
  Distribution total{1};
  for (const PairedScores& instance : instances) {
    const Distribution part = sums_by_chance(instance);
    Distribution next(total.size() + part.size() - 1);
    for (std::size_t i = 0; i < total.size(); ++i) {
      for (std::size_t j = 0; j < part.size(); ++j) next[i + j] += total[i] * part[j];
    }
    total = std::move(next);
  }
  return std::min(1.0, std::accumulate(total.begin() + observed, total.end(), 0.0));
}

double normal_tail(const std::vector<PairedScores>& instances, std::size_t observed) {
  double mean = 0;
  double variance = 0;
  for (const PairedScores& instance : instances) {
    const std::vector<int> scores = pooled(instance);
    const auto all = static_cast<double>(scores.size());
    const auto drawn = static_cast<double>(instance.fresh.size());
    const double average = std::accumulate(scores.begin(), scores.end(), 0.0) / all;
    double squares = 0;
    for (const int score : scores) squares += (score - average) * (score - average);
    mean += drawn * average;
    variance += squares * drawn * (all - drawn) / (all * (all - 1));
  }
  return std::erfc((static_cast<double>(observed) - 0.5 - mean) / std::sqrt(2 * variance)) / 2;
}

}  // namespace

void PermutationTest::add(const PairedScores& instance) {
  if (instance.base.empty() || instance.fresh.empty()) return;
  const std::vector<int> scores = pooled(instance);
  if (scores.front() == scores.back()) return;
  PairedScores& shifted = instances_.emplace_back(instance);
  for (int& score : shifted.base) score -= scores.front();
  for (int& score : shifted.fresh) score -= scores.front();
}

double PermutationTest::p_value() const {
  std::size_t observed = 0;
  std::size_t largest = 0;
  for (const PairedScores& instance : instances_) {
    observed = std::accumulate(instance.fresh.begin(), instance.fresh.end(), observed);
    largest += largest_sum(instance);
  }
  return largest <= kLargestExactSum ? exact_tail(instances_, observed) : normal_tail(instances_, observed);
}

}  // namespace localsmt::batch
