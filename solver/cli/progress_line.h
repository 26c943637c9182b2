// Tells on standard error how an optimization is going: each better model on a terminal, and anywhere that the answer
// is not proved optimal.
#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>

#include "term/objective.h"

namespace localsmt::engine {

class ProgressLine {
 public:
  explicit ProgressLine(std::span<const Objective> objectives);

  void show(std::span<const Standing> standings) const;
  // `reason` is why the search ended, unless it proved all that there is to prove.
  void finish(std::span<const Standing> standings, std::string_view reason) const;

 private:
  std::string describe(std::span<const Standing> standings) const;

  std::span<const Objective> objectives_;
  bool on_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace localsmt::engine
