#include "derive/lanes.h"

namespace localsmt::engine {

LaneProgram::LaneProgram(const Netlist& netlist, std::span<const Wire> outputs) : places_(netlist.size()) {
  constexpr std::uint32_t kForever = UINT32_MAX;
  // 0 for a wire that nothing needs.
  Table<Wire, std::uint32_t> last_use(netlist.size());
  for (const Wire output : outputs) last_use[output] = kForever;
  for (auto at = static_cast<std::uint32_t>(netlist.size()); at-- > 0;) {
    const Instruction& own = netlist[Wire{at}];
    if (own.operation == LaneOperation::kGiven) last_use[Wire{at}] = kForever;
    if (own.operation == LaneOperation::kGiven || last_use[Wire{at}] == 0) continue;
    for (const Wire operand : {own.a, own.b, own.c}) last_use[operand] = std::max(last_use[operand], at);
  }

  std::vector<Wire> free;
  std::uint32_t count = 0;
  for (const Wire wire : netlist.ids()) {
    const Instruction& own = netlist[wire];
    if (last_use[wire] == 0) continue;
    if (own.operation == LaneOperation::kGiven) {
      places_[wire] = Wire{count++};
      continue;
    }
    for (const Wire operand : {own.a, own.b, own.c}) {
      if (last_use[operand] != index(wire)) continue;
      last_use[operand] = 0;
      free.push_back(places_[operand]);
    }
    if (free.empty()) free.push_back(Wire{count++});
    places_[wire] = free.back();
    free.pop_back();
    code_.push_back({own.operation, places_[own.a], places_[own.b], places_[own.c], places_[wire]});
  }
  rows_.resize(count);
}

void LaneProgram::run() { execute(code_, rows_.data()); }

}  // namespace localsmt::engine
