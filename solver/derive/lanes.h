// Straight-line programs over rows of short integers, so that one pass evaluates many assignments. Truth is -1, and
// sums saturate: a result is a candidate, and no proof.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "term/index.h"

namespace localsmt::engine {

inline constexpr std::size_t kLanes = 32;

struct alignas(2 * kLanes) Row {
  std::array<std::int16_t, kLanes> lanes;
};

enum class Wire : std::uint32_t {};

enum class LaneOperation : std::uint8_t {
  kGiven,  // an input or a constant, which the caller writes
  kAnd,
  kOr,
  kXor,
  kAdd,
  kSubtract,
  kMultiply,
  kMin,
  kMax,
  kGreater,
  kEqual,
  kSelect,  // c ? a : b
};

struct Instruction {
  LaneOperation operation;
  Wire a{};
  Wire b{};
  Wire c{};
  Wire result{};
};

// Instruction number n makes wire n.
using Netlist = Table<Wire, Instruction>;

// The part of a netlist that some outputs need. Rows are used again once their wire is dead, so that they stay in
// cache.
class LaneProgram {
 public:
  LaneProgram(const Netlist& netlist, std::span<const Wire> outputs);

  // For a given wire, and for an output after run().
  Row& row(Wire wire) { return rows_[index(places_[wire])]; }
  void run();
  std::size_t size() const { return code_.size(); }

 private:
  // With rows in place of wires.
  std::vector<Instruction> code_;
  Table<Wire, Wire> places_;
  std::vector<Row> rows_;
};

// In lanes_kernel.cpp, with the widest vectors that the processor has.
void execute(std::span<const Instruction> code, Row* rows);

}  // namespace localsmt::engine
