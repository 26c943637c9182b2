#pragma once

#include <algorithm>

#include "formula/ids.h"

namespace localsmt::engine {

// Groups of variables; the least variable of a group stands for it.
class UnionFind {
 public:
  explicit UnionFind(std::size_t count) {
    for (const VarId var : IdRange<VarId>(count)) parent_.push_back(var);
  }
  VarId find(VarId var) {
    while (parent_[var] != var) var = parent_[var] = parent_[parent_[var]];
    return var;
  }
  void join(VarId a, VarId b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  Table<VarId, VarId> parent_;
};

}  // namespace localsmt::engine
