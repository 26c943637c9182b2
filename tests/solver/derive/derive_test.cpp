#include <gtest/gtest.h>

#include <algorithm>

#include "derive/derive_search.h"
#include "formula/random.h"
#include "generators/families.h"
#include "smtlib/script.h"
#include "strategy/solve.h"

namespace localsmt::engine {
namespace {

std::string name(const char* stem, int number) { return stem + std::to_string(number); }

// m1 = max(m0 + a, b), m2 = max(m1 + a, b) and so on, as clauses.
std::string chain_of_maxima(int length) {
  std::string text = "(declare-const a Int)(declare-const b Int)(declare-const m0 Int)(assert (= m0 (+ a b)))";
  for (int at = 1; at <= length; ++at) {
    const std::string sum = name("s", at);
    const std::string own = name("m", at);
    for (const std::string& constant : {sum, own}) text.append("(declare-const ").append(constant).append(" Int)");
    const auto clause = [&](std::initializer_list<std::string> words) {
      for (const std::string& word : words) text += word;
    };
    clause({"(assert (= (+ ", name("m", at - 1), " a) ", sum, "))"});
    clause({"(assert (>= ", own, " ", sum, "))(assert (<= b ", own, "))"});
    clause({"(assert (or (= ", sum, " ", own, ") (= ", own, " b)))"});
  }
  return text;
}

SolveResult solved_by(const char* strategy, const std::string& text, std::uint64_t steps) {
  const Script script = read_script_text(text);
  SolveOptions options;
  options.only_strategy = strategy;
  options.max_steps = steps;
  return solve(script.terms, script.assertions, options, {});
}

TEST(Derive, SearchesOnlyTheInputs) {
  const std::string text = chain_of_maxima(8) + "(assert (= (+ m8 m8) 42))";
  const Script script = read_script_text(text);
  const std::optional<Derivation> derivation = find_derivation(script.terms, script.assertions, {});
  ASSERT_TRUE(derivation);
  EXPECT_EQ(derivation->machine.inputs.size(), 2);
  EXPECT_EQ(derivation->machine.demands.size(), 1);
  const SolveResult result = solved_by("derive", text, 100'000);
  ASSERT_TRUE(result.model);
  EXPECT_EQ(result.model->values.back(), 21);
}

TEST(Derive, TurnsAVariableOnACycleIntoAnInput) {
  const Script script = read_script_text(chain_of_maxima(8) + "(assert (= a (- m8 m7)))");
  const std::optional<Derivation> derivation = find_derivation(script.terms, script.assertions, {});
  ASSERT_TRUE(derivation);
  EXPECT_GE(derivation->machine.inputs.size(), 2);
  Budget budget{100'000'000, INT64_MAX, {}};
  EXPECT_EQ(make_derive_search(*derivation, 1)->run(budget), Progress::kFound);
}

TEST(Derive, TakesNoSaturatedSumForAModel) {
  const Script script =
      read_script_text(chain_of_maxima(8) + "(assert (> a 1))(assert (= (* m8 4000 4000) (* m7 4000 4000)))");
  const std::optional<Derivation> derivation = find_derivation(script.terms, script.assertions, {});
  ASSERT_TRUE(derivation);
  Budget budget{INT64_MAX, 200, {}};
  EXPECT_EQ(make_derive_search(*derivation, 1)->run(budget), Progress::kPaused);
}

TEST(Lanes, ComputeWhatPlainIntegersDo) {
  using enum LaneOperation;
  Random random(1);
  Netlist netlist(3, {kGiven});
  std::vector<Wire> outputs;
  for (const LaneOperation operation :
       {kAdd, kSubtract, kMultiply, kMin, kMax, kGreater, kEqual, kAnd, kOr, kXor, kSelect})
    outputs.push_back(netlist.add({operation, Wire{0}, Wire{1}, Wire{2}}));
  LaneProgram program(netlist, outputs);
  for (int round = 0; round < 100; ++round) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (const Wire wire : {Wire{0}, Wire{1}})
        program.row(wire).lanes[lane] =
            static_cast<std::int16_t>(static_cast<std::int16_t>(random.next()) >> random.below(16));
      program.row(Wire{2}).lanes[lane] = random.one_in(2) ? -1 : 0;
    }
    program.run();
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const int a = program.row(Wire{0}).lanes[lane];
      const int b = program.row(Wire{1}).lanes[lane];
      const int chosen = program.row(Wire{2}).lanes[lane] != 0 ? a : b;
      const std::vector<int> expected = {a + b,           a - b, a * b, std::min(a, b), std::max(a, b), a > b ? -1 : 0,
                                         a == b ? -1 : 0, a & b, a | b, a ^ b,          chosen};
      for (std::size_t at = 0; at < outputs.size(); ++at)
        ASSERT_EQ(program.row(outputs[at]).lanes[lane], std::clamp<int>(expected[at], INT16_MIN, INT16_MAX)) << at;
    }
  }
}

TEST(Choices, BuildsAnAdderNetwork) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const SolveResult result = solved_by("choices", generators::generate({"mcm", 6, seed}).script, 100'000);
    EXPECT_TRUE(result.model) << "seed " << seed;
  }
}

}  // namespace
}  // namespace localsmt::engine
