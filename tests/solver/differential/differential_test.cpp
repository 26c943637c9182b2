// The whole solver against Z3 and against enumeration. DIFFERENTIAL_ROUNDS=N multiplies the number of scripts by N.
#include <gtest/gtest.h>

#include <cstdlib>

#include "check/model_check.h"
#include "solver/differential/script_generator.h"
#include "solver/differential/z3_oracle.h"
#include "strategy/solve.h"

namespace localsmt::engine {
namespace {

using generators::Random;

constexpr int kReach = 1;  // a tiny domain is its centre, give or take this

std::uint64_t scripts(std::uint64_t count) {
  const char* rounds = std::getenv("DIFFERENTIAL_ROUNDS");
  return rounds == nullptr ? count : count * std::stoull(rounds);
}

SolveOptions options_for(Preset preset, std::uint64_t max_steps) {
  SolveOptions options;
  options.preset = preset;
  options.max_steps = max_steps;
  return options;
}

std::vector<std::pair<std::string, SolveOptions>> every_way_to_solve() {
  constexpr std::uint64_t kSteps = 300;
  std::vector<std::pair<std::string, SolveOptions>> ways{{"--preset paper", options_for(Preset::kPaper, kSteps)},
                                                         {"--preset local", options_for(Preset::kLocal, kSteps)},
                                                         {"--preset hybrid", options_for(Preset::kHybrid, kSteps)}};
  for (const std::string_view name : strategy_names()) {
    ways.emplace_back("--strategy " + std::string(name), options_for(Preset::kHybrid, kSteps));
    ways.back().second.only_strategy = name;
  }
  return ways;
}

std::vector<Model> tiny_domain(const RandomScript& source) {
  std::vector<Model> points(1);
  for (std::size_t constant = 0; constant < RandomScript::kIntegers + RandomScript::kBooleans; ++constant) {
    const bool is_integer = constant < RandomScript::kIntegers;
    std::vector<Model> longer;
    for (const Model& point : points) {
      for (int offset = is_integer ? -kReach : 0; offset <= (is_integer ? kReach : 1); ++offset) {
        longer.push_back(point);
        longer.back().values.push_back(is_integer ? source.centres[constant] + offset : offset);
      }
    }
    points = std::move(longer);
  }
  return points;
}

std::string plain_text(const RandomScript& source) {
  std::string text = source.preamble;
  for (const std::string& formula : source.formulas) text += "(assert " + formula + ")\n";
  return text;
}

// Negates the formulas that are false at a random point, so that the script has a model.
std::string planted_text(RandomScript source, Random& random) {
  const Script script = read_script_text(plain_text(source));
  const std::vector<Model> points = tiny_domain(source);
  Model point = points[random.below(points.size())];
  for (std::size_t position = 0; position < source.formulas.size(); ++position) {
    const auto assertion = std::span(script.assertions).subspan(position, 1);
    if (complete_and_check(script.terms, assertion, point).validity == Validity::kValid) continue;
    source.formulas[position] = "(not " + source.formulas[position] + ")";
  }
  return plain_text(source);
}

std::string bounds_text(const RandomScript& source) {
  std::string text;
  std::size_t constant = 0;
  for (const char* name : {" x ", " |y;1| ", " z "}) {
    const Integer& centre = source.centres[constant++];
    text += "(assert (<= " + integer_text(centre - kReach) + name + integer_text(centre + kReach) + "))";
  }
  return text + '\n';
}

std::vector<TermId> pinned_to(Script& script, const Model& point) {
  std::vector<TermId> assertions = script.assertions;
  for (std::size_t number = 0; number < point.values.size(); ++number) {
    const TermId variable = script.terms.variables()[number];
    const TermId truth = point.values[number] == 0 ? TermStore::kFalse : TermStore::kTrue;
    const TermId value =
        script.terms.sort(variable) == Sort::kBool ? truth : script.terms.numeral(point.values[number]);
    assertions.push_back(script.terms.apply(Kind::kEqual, {variable, value}));
  }
  return assertions;
}

std::string describe(const Model& point) {
  std::string text = "at";
  for (const Integer& value : point.values) text.append(" ").append(value.to_string());
  return text;
}

TEST(Differential, Z3AgreesWithTheReaderAndTheChecker) {
  Z3Oracle oracle;
  for (std::uint64_t seed = 0; seed < scripts(300); ++seed) {
    Random random(seed);
    const RandomScript source = random_script(random);
    const std::string text = planted_text(source, random);
    const Script script = read_script_text(text);
    const std::vector<Model> points = tiny_domain(source);
    Model point = points[random.below(points.size())];
    const bool holds = complete_and_check(script.terms, script.assertions, point).validity == Validity::kValid;
    oracle.claim(text, script, point, holds);
  }
  EXPECT_EQ(oracle.first_disagreement(), "");
}

TEST(Differential, Z3ConfirmsEveryModel) {
  Z3Oracle oracle;
  for (std::uint64_t seed = 0; seed < scripts(200); ++seed) {
    Random random(seed + 1'000'000);
    const RandomScript source = random_script(random);
    std::string text = random.percent(80) ? planted_text(source, random) : plain_text(source);
    if (random.percent(50)) text += bounds_text(source);
    const Script script = read_script_text(text);
    for (const auto& [flags, options] : every_way_to_solve()) {
      const SolveResult result = solve(script.terms, script.assertions, options, {});
      ASSERT_NE(result.reason, GiveUp::kModelRejected) << flags << '\n' << text;
      if (result.model) oracle.claim(text, script, *result.model, true);
    }
  }
  EXPECT_GT(oracle.claims(), scripts(200) / 2);
  EXPECT_EQ(oracle.first_disagreement(), "");
}

// A point that the encoding admits and the formula does not shows as a rejected model.
TEST(Differential, TheEncodingHasExactlyTheModelsThatEnumerationFinds) {
  for (std::uint64_t seed = 0; seed < scripts(100); ++seed) {
    Random random(seed + 2'000'000);
    const RandomScript source = random_script(random);
    const std::string text = planted_text(source, random);
    Script script = read_script_text(text);
    for (const Model& point : tiny_domain(source)) {
      const Validity validity = check_model(script.terms, script.assertions, point).validity;
      const std::vector<TermId> assertions = pinned_to(script, point);
      const std::uint64_t steps = validity == Validity::kValid ? 100'000 : 100;
      const SolveResult result = solve(script.terms, assertions, options_for(Preset::kHybrid, steps), {});
      ASSERT_NE(result.reason, GiveUp::kModelRejected) << describe(point) << '\n' << text;
      if (validity == Validity::kUnchecked) continue;
      ASSERT_EQ(result.model.has_value(), validity == Validity::kValid) << describe(point) << '\n' << text;
    }
  }
}

TEST(Differential, LocalAndHybridFindAModelOverTinyDomains) {
  for (std::uint64_t seed = 0; seed < scripts(300); ++seed) {
    Random random(seed + 3'000'000);
    const RandomScript source = random_script(random);
    const std::string text = planted_text(source, random) + bounds_text(source);
    const Script script = read_script_text(text);
    for (const Preset preset : {Preset::kLocal, Preset::kHybrid}) {
      ASSERT_TRUE(solve(script.terms, script.assertions, options_for(preset, 200'000), {}).model.has_value())
          << (preset == Preset::kLocal ? "local\n" : "hybrid\n") << text;
    }
  }
}

}  // namespace
}  // namespace localsmt::engine
