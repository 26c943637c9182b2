// A wiring as a netlist: the value of every variable, and the fault of every conjunct, from the inputs. A fault says
// how far a conjunct is from holding, and is zero when it does.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "derive/lanes.h"
#include "derive/wiring.h"

namespace localsmt::engine {

struct Machine {
  struct Input {
    Wire wire;
    bool is_boolean;
    // As far as conjuncts of their own say.
    std::optional<std::int16_t> lower;
    std::optional<std::int16_t> upper;
  };
  struct Variable {
    std::uint32_t number;
    Wire wire;
  };

  Netlist netlist;
  std::vector<std::pair<Wire, std::int16_t>> constants;
  std::vector<Input> inputs;
  std::vector<Variable> variables;
  std::vector<Wire> demands;
  std::vector<Wire> presumed;
};

// Nothing, if some term does not fit the lanes.
std::optional<Machine> build_machine(const TermStore& terms, const Wiring& wiring, const std::stop_token& stop);

}  // namespace localsmt::engine
