// Each strategy alone against brute force, on formulas that no simplification has touched.
#include <gtest/gtest.h>

#include <array>

#include "lazy/lazy_search.h"
#include "strategy/catalog.h"
#include "strategy/head_start.h"
#include "support/random_formula.h"

namespace localsmt::engine {
namespace {

const FormulaShape kShapes[] = {
    {.clauses = 9},
    {.clauses = 9, .degree = 3},
    {.integers = 2, .booleans = 0, .clauses = 5, .degree = 2, .reach = 20},
    {.integers = 4, .booleans = 0, .clauses = 14, .reach = 2, .differences_only = true},
    {.integers = 1, .booleans = 7, .clauses = 20, .reach = 3},
    {.booleans = 1, .clauses = 7, .degree = 2, .unbounded_one_in = 2},
};

class EachStrategy : public testing::TestWithParam<std::size_t> {};

TEST_P(EachStrategy, AgreesWithBruteForce) {
  const Strategy& strategy = all_strategies()[GetParam()];
  if (works_on_terms(strategy.name) || strategy.name == "choices" || strategy.name == "sieve")
    GTEST_SKIP() << "it needs a structure that these formulas lack, and has its own tests";
  int with_model = 0;
  int found = 0;
  for (std::uint64_t seed = 0; seed < 360; ++seed) {
    const Formula formula = random_compact_formula(seed, kShapes[seed % std::size(kShapes)]);
    const SolveOptions options;
    Commons commons(formula);
    const Assignment start;
    Context context{formula, options, options.seed, {}, commons, start, {}};
    const std::unique_ptr<Searcher> searcher = strategy.start(context);
    if (!searcher) continue;
    const bool exists = has_model(formula);
    Progress progress = Progress::kPaused;
    // Many short slices, so that resuming is tested too.
    for (int slice = 0; slice < (exists ? 400 : 10) && progress == Progress::kPaused; ++slice) {
      Budget budget{5'000 + 100 * slice, INT64_MAX, {}};
      progress = searcher->run(budget);
    }
    EXPECT_FALSE(exists && progress == Progress::kRefuted) << "seed " << seed;
    EXPECT_TRUE(progress != Progress::kFound || satisfies(formula, searcher->assignment())) << "seed " << seed;
    with_model += exists ? 1 : 0;
    found += exists && progress == Progress::kFound ? 1 : 0;
  }
  EXPECT_GE(with_model, 5);
  // Local search may miss a few; the strategies that learn clauses may not.
  const int needed = strategy.preset == Preset::kHybrid ? with_model : with_model * 9 / 10;
  EXPECT_GE(found, strategy.name == "natural" ? with_model / 2 : needed);
}

TEST(ProvedBounds, HoldInEveryModel) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Formula formula = random_compact_formula(seed, kShapes[seed % (std::size(kShapes) - 1)]);
    ProvedBounds shared;
    const Habits habits{.starts_at_newest = seed % 2 == 0, .denies = seed % 3 == 0};
    const std::array searchers = {make_lazy_search(formula, seed, &shared, habits),
                                  make_relaxed_search(formula, seed, &shared)};
    Progress progress = Progress::kPaused;
    for (std::size_t slice = 0; slice < 1000 && progress == Progress::kPaused; ++slice) {
      Budget budget{100, INT64_MAX, {}};
      progress = searchers[slice % 2]->run(budget);
    }
    std::size_t seen = 0;
    const std::vector<ProvedBound> proved = shared.news(seen);
    any_assignment(formula, 0, [&](const Assignment& values) {
      if (!satisfies(formula, values)) return false;
      EXPECT_NE(progress, Progress::kRefuted) << "seed " << seed;
      for (const auto& [var, interval] : proved) EXPECT_TRUE(interval.contains(values[var])) << "seed " << seed;
      checked += proved.size();
      return false;
    });
  }
  EXPECT_GT(checked, 100);
}

std::string test_name(const testing::TestParamInfo<std::size_t>& test) {
  std::string name(all_strategies()[test.param].name);
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(All, EachStrategy, testing::Range<std::size_t>(0, all_strategies().size()), test_name);

}  // namespace
}  // namespace localsmt::engine
