// Bounds that hold in every model of a formula, passed from the search that proved them to all others. A Boolean's
// bound is a unit clause. Any thread may use it.
#pragma once

#include <mutex>
#include <vector>

#include "formula/ids.h"
#include "formula/interval.h"

namespace localsmt::engine {

struct ProvedBound {
  VarId var;
  Interval interval;
};

class ProvedBounds {
 public:
  void add(ProvedBound bound) {
    const std::scoped_lock lock(mutex_);
    bounds_.push_back(std::move(bound));
  }

  // Those from the `seen`-th on. Moves `seen` past them.
  std::vector<ProvedBound> news(std::size_t& seen) const {
    const std::scoped_lock lock(mutex_);
    std::vector<ProvedBound> fresh(bounds_.begin() + static_cast<std::ptrdiff_t>(seen), bounds_.end());
    seen = bounds_.size();
    return fresh;
  }

 private:
  mutable std::mutex mutex_;
  std::vector<ProvedBound> bounds_;
};

}  // namespace localsmt::engine
