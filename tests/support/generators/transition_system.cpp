// Bounded model checking as in qlock and sal: guarded commands over many flags and a few registers, with frame
// conditions. The goal is the last state of a random run, which is the planted one.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

constexpr std::size_t kFlags = 24;
constexpr std::size_t kRegisters = 4;
constexpr std::size_t kCommands = 24;

template <typename Flag, typename Register>
struct StateOf {
  std::array<Flag, kFlags> flags;
  std::array<Register, kRegisters> registers;
};
using State = StateOf<bool, std::int64_t>;
using StateTerms = StateOf<Term, Term>;

struct Command {
  // It needs these flags to have these values, and flips the first two.
  std::array<std::size_t, 3> flags;
  std::array<bool, 3> values;
  // It needs `target - source <= limit`, and sets `target` to `source + offset`.
  std::size_t target;
  std::size_t source;
  std::int64_t limit;
  std::int64_t offset;

  bool flips(std::size_t flag) const { return flag == flags[0] || flag == flags[1]; }

  bool enabled_in(const State& state) const {
    for (std::size_t index = 0; index < flags.size(); ++index) {
      if (state.flags[flags[index]] != values[index]) return false;
    }
    return state.registers[target] - state.registers[source] <= limit;
  }

  State after(State state) const {
    for (std::size_t flag = 0; flag < kFlags; ++flag) state.flags[flag] = state.flags[flag] != flips(flag);
    state.registers[target] = state.registers[source] + offset;
    return state;
  }

  Term relation(const StateTerms& now, const StateTerms& next) const {
    Terms parts{difference("<=", now.registers[target], now.registers[source], limit)};
    for (std::size_t index = 0; index < flags.size(); ++index) {
      parts.push_back(literal(now.flags[flags[index]], values[index]));
    }
    for (std::size_t flag = 0; flag < kFlags; ++flag) {
      parts.push_back(call("=", {next.flags[flag], literal(now.flags[flag], !flips(flag))}));
    }
    for (std::size_t index = 0; index < kRegisters; ++index) {
      parts.push_back(index == target ? difference("=", next.registers[index], now.registers[source], offset)
                                      : call("=", {next.registers[index], now.registers[index]}));
    }
    return all_of(parts);
  }
};

Command draw_command_for(const State& state, Random& random) {
  Command command{};
  const std::size_t third = kFlags / 3;
  for (std::size_t index = 0; index < 3; ++index) command.flags[index] = index * third + random.below(third);
  std::rotate(command.flags.begin(), command.flags.begin() + random.between(0, 2), command.flags.end());
  for (std::size_t index = 0; index < 3; ++index) command.values[index] = state.flags[command.flags[index]];
  command.target = random.below(kRegisters);
  command.source = random.below_except(kRegisters, command.target);
  command.limit = state.registers[command.target] - state.registers[command.source] + random.between(0, 8);
  command.offset = random.between(-2, 5);
  return command;
}

StateTerms declare(Instance& instance, const State& state, std::size_t step) {
  StateTerms terms;
  for (std::size_t flag = 0; flag < kFlags; ++flag) {
    terms.flags[flag] = instance.boolean(fmt::format("flag{}_{}", flag, step), state.flags[flag]);
  }
  for (std::size_t index = 0; index < kRegisters; ++index) {
    terms.registers[index] = instance.integer(fmt::format("register{}_{}", index, step), state.registers[index]);
  }
  return terms;
}

Term is_state(const StateTerms& terms, const State& state, const Term& origin) {
  Terms parts;
  for (std::size_t flag = 0; flag < kFlags; ++flag) parts.push_back(literal(terms.flags[flag], state.flags[flag]));
  for (std::size_t index = 0; index < kRegisters; ++index) {
    parts.push_back(difference("=", terms.registers[index], origin, state.registers[index]));
  }
  return all_of(parts);
}

}  // namespace

Instance transition_system(std::size_t size, Random& random) {
  const auto draw_state = [&] {
    State state{};
    for (bool& flag : state.flags) flag = random.percent(50);
    return state;
  };
  std::vector<Command> commands;
  while (commands.size() < kCommands) commands.push_back(draw_command_for(draw_state(), random));

  std::vector<State> run{draw_state()};
  while (run.size() <= size) {
    random.shuffle(commands);
    const auto enabled = std::find_if(commands.begin(), commands.end(),
                                      [&](const Command& command) { return command.enabled_in(run.back()); });
    if (enabled == commands.end()) {
      commands.push_back(draw_command_for(run.back(), random));
    } else {
      run.push_back(enabled->after(run.back()));
    }
  }

  Instance instance;
  const Term origin = instance.integer("origin", 0);
  StateTerms now = declare(instance, run.front(), 0);
  instance.require(is_state(now, run.front(), origin));
  for (std::size_t step = 1; step <= size; ++step) {
    const StateTerms next = declare(instance, run[step], step);
    Terms choices;
    for (const Command& command : commands) choices.push_back(command.relation(now, next));
    instance.require(any_of(choices));
    now = next;
  }
  instance.require(is_state(now, run.back(), origin));
  return instance;
}

}  // namespace localsmt::generators
