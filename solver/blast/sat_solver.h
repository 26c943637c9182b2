// CaDiCaL behind a budget of work.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "blast/cnf.h"
#include "formula/searcher.h"

namespace localsmt::engine {

class SatSolver {
 public:
  SatSolver(Cnf& cnf, std::uint64_t seed, const std::stop_token& stop);
  SatSolver(const SatSolver&) = delete;
  SatSolver& operator=(const SatSolver&) = delete;
  ~SatSolver();

  // The first guess for a bit.
  void prefer(Bit bit);
  // Whether there is a model; nothing if the budget ends first. A conflict is a step.
  std::optional<bool> solve(Budget& budget);
  bool is_set(Bit bit) const;

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
};

}  // namespace localsmt::engine
