// The kinds of query that make up the VeryMax families: safety, termination and edge closing in ITS and CInteger, and
// the Boolean form of termination in SAT14.
#include <fmt/format.h>

#include "generators/families.h"
#include "generators/farkas_encoder.h"

namespace localsmt::generators {
namespace {

// Each loop is disabled or keeps each invariant. Returns, for each loop, the condition that it is disabled.
Terms require_consecution(Instance& instance, FarkasEncoder& encoder, const Program& program) {
  Terms disabled;
  for (const Transition& loop : program.loops) {
    disabled.push_back(encoder.disabled(loop));
    for (std::size_t invariant = 0; invariant < program.invariants[loop.target].size(); ++invariant) {
      instance.require(any_of({disabled.back(), encoder.keeps(loop, invariant)}));
    }
  }
  return disabled;
}

Terms initiation(FarkasEncoder& encoder, const Program& program) {
  Terms conditions;
  for (std::size_t invariant = 0; invariant < program.invariants.front().size(); ++invariant) {
    conditions.push_back(encoder.keeps(program.entry, invariant));
  }
  return conditions;
}

}  // namespace

// Few transitions over many variables.
Instance farkas_safety(std::size_t size, Random& random) {
  const Program program = draw_program({2 + 2 * size, 1 + size / 8, 2, 2 + size / 3, 0, false}, random);
  Instance instance;
  FarkasEncoder encoder(instance, program);
  require_consecution(instance, encoder, program);
  for (const Assertion& assertion : program.assertions) {
    instance.require(encoder.holds(assertion));
    instance.require(encoder.feasible(assertion.path));
  }
  instance.require(any_of(initiation(encoder, program)));
  return instance;
}

Instance farkas_termination(std::size_t size, Random& random) {
  const std::size_t invariants = 1 + random.below(2);
  const Program program = draw_program({2 + size, 1 + size / 8, invariants, 2 + size, 0, true}, random);
  Instance instance;
  FarkasEncoder encoder(instance, program);
  const Terms disabled = require_consecution(instance, encoder, program);
  Terms never_grows;
  Terms progress;
  for (std::size_t index = 0; index < program.loops.size(); ++index) {
    const Transition& loop = program.loops[index];
    never_grows.push_back(any_of({disabled[index], encoder.non_increasing(loop)}));
    progress.push_back(all_of({encoder.bounded(loop), encoder.decreasing(loop), encoder.feasible(loop)}));
  }
  instance.require(all_of(never_grows));
  instance.require(any_of(progress));
  instance.require(any_of(initiation(encoder, program)));
  return instance;
}

// Non-termination: a set of states that can be entered and never left.
Instance farkas_closing(std::size_t size, Random& random) {
  const Program program = draw_program({2 + size / 2, 1 + size / 8, 3, 2 + size / 2, 2 + size / 4, false}, random);
  Instance instance;
  FarkasEncoder encoder(instance, program);
  require_consecution(instance, encoder, program);
  for (const Transition& exit : program.exits) instance.require(encoder.disabled(exit));
  Terms running;
  for (const Transition& loop : program.loops) running.push_back(encoder.feasible(loop));
  instance.require(any_of(running));
  instance.require(encoder.enterable());
  return instance;
}

// One assertion, in which Booleans are defined to be the conditions, so that these occur in both polarities.
Instance farkas_boolean(std::size_t size, Random& random) {
  const Program program = draw_program({2 + size, 1 + size / 8, 1, 2 + size, 0, true}, random);
  Instance instance;
  FarkasEncoder encoder(instance, program);
  Terms parts = initiation(encoder, program);
  Terms never_grows;
  Terms progress;
  for (const Transition& loop : program.loops) {
    const auto define = [&, index = progress.size()](std::string_view name, const Term& condition, bool planted) {
      Term flag = instance.boolean(fmt::format("{}{}", name, index), planted);
      parts.push_back(call("=", {flag, condition}));
      return flag;
    };
    // With zero multipliers a condition holds just if its conclusion is a true constant. The planted ranking function
    // is no constant, but its growth can be one.
    const LinearForm growth = program.ranking.after(loop.update).plus(-1, program.ranking);
    const auto grows_at_most = [&](std::int64_t limit) {
      return growth.variable_count() == 0 && growth.constant <= limit;
    };
    const Term disabled = define("disabled", encoder.disabled(loop), loop.disabled.has_value());
    const Term level = define("non_increasing", encoder.non_increasing(loop), loop.non_increasing || grows_at_most(0));
    const Term decreasing = define("decreasing", encoder.decreasing(loop), loop.decreasing || grows_at_most(-1));
    const Term bounded = define("bounded", encoder.bounded(loop), loop.bounded.has_value());
    const Term ranked = define("ranked", all_of({bounded, decreasing}), loop.bounded.has_value());
    parts.push_back(any_of({disabled, encoder.keeps(loop, 0)}));
    never_grows.push_back(any_of({disabled, level}));
    progress.push_back(all_of({ranked, encoder.feasible(loop)}));
  }
  parts.insert(parts.end(), {all_of(never_grows), any_of(progress)});
  instance.require(all_of(parts));
  return instance;
}

}  // namespace localsmt::generators
