// The vector loops against the loops over occurrences, which a search on Integer always uses.
#include <gtest/gtest.h>

#include "search/box.h"
#include "search/clause_weights.h"
#include "search/paper/distance_score.h"
#include "search/sweep/sweep.h"
#include "support/random_formula.h"

namespace localsmt::engine {
namespace {

Formula dense_formula(Random& random, int largest) {
  Formula formula;
  const std::size_t variables = 3 + random.below(3);
  for (std::size_t at = 0; at < variables; ++at) formula.add_variable({});
  for (std::size_t left = 12 + random.below(20); left > 0; --left) {
    Polynomial row{{}, random_within(random, 10 * largest)};
    for (const VarId var : formula.variables()) {
      if (!random.one_in(4)) row.append(Polynomial::of(var), random_within(random, largest));
    }
    row.normalize();
    if (!row.summands.empty()) formula.add_clause({formula.compare(row, Relation::kLessEqual)});
  }
  return formula;
}

TEST(Dense, ScoresAndSweepsAsTheScalarLoopsDo) {
  int by_vectors = 0;
  int beyond_floats = 0;
  for (std::uint64_t seed = 1; seed <= 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Formula formula = dense_formula(random, std::array{3, 50, 30'000}[seed % 3]);
    const Table<VarId, Interval> box = *fit_box(formula, kWordBits);
    State<Word> fast(formula, box);
    State<Integer> plain(formula, box);
    fast.reset(Table<VarId, Word>(formula.variable_count()));
    plain.reset(Table<VarId, Integer>(formula.variable_count()));
    Sweep<Word> fast_sweep(fast, random);
    Sweep<Integer> plain_sweep(plain, random);
    for (int step = 0; step < 50; ++step) {
      const VarId var{random.below(formula.variable_count())};
      const Word sign = random.one_in(2) ? 1 : -1;
      const Word delta = sign * (1 + random.below(20));
      const Word last = delta + sign * random.below(random.one_in(2) ? 10 : 100'000);
      ++(fast.dense_column({var, delta}) ? by_vectors : beyond_floats);
      EXPECT_EQ(fast.score({var, delta}), plain.score({var, delta}));
      EXPECT_EQ(distance_score(fast, {var, delta}), distance_score(plain, {var, delta}));
      const auto best = fast_sweep.best(var, delta, last, false);
      const auto expected = plain_sweep.best(var, delta, last, false);
      EXPECT_EQ(best.move.delta, expected.move.delta);
      EXPECT_EQ(best.score, expected.score);
      EXPECT_EQ(fast_sweep.best(var, delta, last, false, expected.score).score, expected.score);
      EXPECT_LE(fast_sweep.best(var, delta, last, false, expected.score + 1).score, expected.score);
      const auto scattered = fast_sweep.best(var, delta, last, true);
      EXPECT_EQ(plain_sweep.score({var, scattered.move.delta}), expected.score);
      fast.apply({var, delta});
      plain.apply({var, delta});
      const ClauseId clause{random.below(formula.clauses().size())};
      fast.add_weight(clause, step);
      plain.add_weight(clause, step);
    }
  }
  EXPECT_GT(by_vectors, 2000);
  EXPECT_GT(beyond_floats, 100);
}

TEST(Dense, EveryInstructionSetIsExactUpToTheLimits) {
  constexpr std::size_t kSize = 2 * kRowPadding;
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const std::int64_t delta = random.one_in(2) ? 1 : -1;
    std::array<float, kSize> rates{};
    std::array<float, kSize> excesses{};
    std::array<std::int32_t, kSize> weights{};
    std::int64_t gain = 0;
    std::int64_t distance = 0;
    std::vector<std::int64_t> offsets;
    for (std::size_t at = 0; at < kSize; ++at) {
      const std::int64_t rate = random_within(random, 1 << random.below(19));
      // Next to a multiple of the rate, where a rounded quotient would show.
      const std::int64_t before =
          random_within(random, (1 << 20) + (1 << 19)) / std::max<Word>(magnitude(rate), 1) * rate + random.below(3) -
          1;
      const std::int64_t after = before + rate * delta;
      const std::int64_t weight = 1 + random.below(kMaxTotalWeight / kSize - 1);
      rates[at] = static_cast<float>(rate);
      excesses[at] = static_cast<float>(before);
      weights[at] = static_cast<std::int32_t>(weight);
      gain += weight * ((before > 0 ? 1 : 0) - (after > 0 ? 1 : 0));
      distance += weight * (std::max<Word>(before, 0) - std::max<Word>(after, 0));
      if (rate != 0 && (after > 0) != (rate * delta > 0))
        offsets.push_back((after > 0 ? after - 1 : -after) / magnitude(rate) + 1);
    }
    const DenseColumn column{kSize, rates.data(), excesses.data(), weights.data(), weights.data()};
    const std::vector<double> far(excesses.begin(), excesses.end());
    std::optional<std::int32_t> horizon;
    for (const Kernels& kernels : supported_kernels()) {
      SCOPED_TRACE(kernels.name);
      ASSERT_EQ(kernels.gain(column, static_cast<float>(delta)).weight, gain);
      ASSERT_EQ(kernels.far_gain(column, far.data(), static_cast<double>(delta)).distance,
                static_cast<double>(distance));
      std::array<std::int32_t, kSize> found{};
      std::array<std::int32_t, kSize> changes{};
      Crossings crossings{found.data(), changes.data()};
      kernels.find_crossings(column, static_cast<float>(delta), kMaxTotalWeight / 4, crossings);
      ASSERT_EQ(crossings.horizon, horizon.value_or(crossings.horizon));
      horizon = crossings.horizon;
      std::erase_if(offsets, [&](std::int64_t offset) { return offset >= crossings.horizon; });
      ASSERT_TRUE(std::ranges::equal(std::span(found).first(crossings.count), offsets)) << "round " << round;
    }
  }
}

}  // namespace
}  // namespace localsmt::engine
