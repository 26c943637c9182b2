#include "blast/sat_solver.h"

#include <algorithm>
#include <cadical.hpp>
#include <cmath>

namespace localsmt::engine {
namespace {

constexpr int kSatisfiable = 10;
constexpr int kUnsatisfiable = 20;
// Each call sets CaDiCaL's search up anew, which a few conflicts would not repay.
constexpr std::int64_t kFewestConflicts = 100;

// The call has another name in CaDiCaL 3.
void declare_variables(auto& solver, int count) {
  if constexpr (requires { solver.resize(count); }) {
    solver.resize(count);
  } else {
    solver.reserve(count);
  }
}

}  // namespace

struct SatSolver::Backend : CaDiCaL::Terminator, CaDiCaL::Learner {
  bool terminate() override { return stop.stop_requested(); }
  bool learning(int) override {
    ++conflicts;
    return false;
  }
  void learn(int) override {}

  std::stop_token stop;
  std::int64_t conflicts = 0;
  // CaDiCaL does not tell its propagations, so a conflict is priced by the formula's size.
  std::int64_t work_per_conflict = 0;
  std::vector<int> preferred;
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(Cnf& cnf, std::uint64_t seed, const std::stop_token& stop)
    : backend_(std::make_unique<Backend>()) {
  CaDiCaL::Solver& solver = backend_->solver;
  solver.set("quiet", 1);
  solver.set("seed", static_cast<int>(seed % 1'000'000'007));
  solver.set("phase", 0);
  solver.set("lucky", 0);
  declare_variables(solver, cnf.variables());
  for (const int literal : cnf.take_dimacs()) {
    poll(stop);
    solver.add(literal);
  }
  backend_->stop = stop;
  backend_->work_per_conflict = 4000 + static_cast<std::int64_t>(60 * std::sqrt(static_cast<double>(cnf.clauses())));
  solver.connect_terminator(backend_.get());
  solver.connect_learner(backend_.get());
}

SatSolver::~SatSolver() = default;

void SatSolver::prefer(Bit bit) {
  backend_->preferred.push_back(static_cast<int>(bit));
  backend_->solver.phase(static_cast<int>(bit));
}

std::optional<bool> SatSolver::solve(Budget& budget) {
  Backend& backend = *backend_;
  // A phase that is set stays forced, so it is lifted once it has had time to become the saved one.
  const std::int64_t affordable = backend.preferred.empty() ? budget.work / backend.work_per_conflict : 0;
  const std::int64_t limit = std::min({std::max(affordable, kFewestConflicts), budget.steps, std::int64_t{INT32_MAX}});
  backend.conflicts = 0;
  backend.solver.limit("conflicts", static_cast<int>(limit));
  const int status = backend.solver.solve();
  const bool is_decided = status == kSatisfiable || status == kUnsatisfiable;
  const std::int64_t spent = is_decided || backend.stop.stop_requested() ? std::min(backend.conflicts, limit) : limit;
  budget.steps -= spent;
  budget.work -= spent * backend.work_per_conflict;
  if (is_decided) return status == kSatisfiable;
  for (const int literal : std::exchange(backend.preferred, {})) backend.solver.unphase(literal);
  return std::nullopt;
}

bool SatSolver::is_set(Bit bit) const {
  const int literal = static_cast<int>(bit);
  return (backend_->solver.val(std::abs(literal)) > 0) == (literal > 0);
}

}  // namespace localsmt::engine
