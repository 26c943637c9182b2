// After a variable has moved one way, it may not move the other way for some steps.
#pragma once

#include <array>
#include <cstdint>

#include "search/state.h"

namespace localsmt::engine {

class Tabu {
 public:
  void reset(std::size_t variables) { entries_.assign(variables, {}); }

  template <class Number>
  void record(const Move<Number>& move, std::uint64_t step, std::uint64_t tenure) {
    entries_[move.var].moved_at = step;
    entries_[move.var].forbidden_until[move.delta < 0] = step + tenure;
  }
  bool forbids(VarId var, bool upward, std::uint64_t step) const {
    return step <= entries_[var].forbidden_until[upward];
  }
  template <class Number>
  bool forbids(const Move<Number>& move, std::uint64_t step) const {
    return forbids(move.var, move.delta > 0, step);
  }
  // Steps count from 1, so 0 is never.
  std::uint64_t moved_at(VarId var) const { return entries_[var].moved_at; }

 private:
  struct Entry {
    std::uint64_t moved_at = 0;
    // For moves down, and up.
    std::array<std::uint64_t, 2> forbidden_until{};
  };

  Table<VarId, Entry> entries_;
};

}  // namespace localsmt::engine
