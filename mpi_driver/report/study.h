// The runs of one campaign or several, side by side and judged against each other. A study points into its campaigns,
// which must outlive it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

// A planned run. `result` and `wall_s` are the record's until other runs, a lower cutoff or a portfolio change them.
struct Run {
  std::uint64_t seed = 0;
  const RunRecord* record = nullptr;  // null until it has finished
  Result result = Result::kUnknown;
  double wall_s = 0;

  bool finished() const { return record != nullptr; }
  bool is(Result other) const { return finished() && result == other; }
  bool solved() const { return is(Result::kSat); }
  std::string reason() const;
  std::string first_line_of_reason() const;
};

// A column of the table: a solver, or a portfolio of solvers.
struct Entrant {
  std::string name;
  Solver solver;
  std::size_t source = 0;          // the first campaign that has it
  std::vector<std::string> parts;  // of a portfolio
  std::vector<std::uint64_t> seeds;
  std::vector<std::vector<Run>> runs;  // by instance, in order of seed; none where its campaigns lack the instance

  bool is_portfolio() const { return !parts.empty(); }
  bool has_valid_model(std::size_t instance) const;
};

struct WrongAnswer {
  std::string instance;
  std::string solver;
  std::uint64_t seed = 0;
  std::string reason;
};

// Answers that contradict each other or the header, with nothing to prove one of them wrong.
struct Disagreement {
  std::string instance;
  std::vector<std::string> sat;
  std::vector<std::string> unsat;
};

struct Study {
  std::vector<std::string> campaigns;
  double cutoff_s = 0;
  std::vector<Instance> instances;  // in the table's order: logic, class, family, name
  std::vector<Entrant> entrants;    // the portfolios come last
  std::vector<Host> hosts;
  std::vector<WrongAnswer> wrong;
  std::vector<Disagreement> disagreements;
  std::vector<std::string> notes;
  bool complete = true;

  // How many entrants are not portfolios.
  std::size_t solver_count() const;
};

struct Source {
  std::string label;
  const Campaign* campaign = nullptr;
};

// kJoin makes one entrant of a solver that several campaigns ran on different instances or seeds.
enum class SameSolver : std::uint8_t { kJoin, kKeepApart };

// Scores all at the lowest of the campaigns' cutoffs.
Study make_study(const std::vector<Source>& sources, SameSolver same_solver = SameSolver::kJoin);

// Throws std::runtime_error unless that is positive and at most the study's cutoff.
void lower_cutoff(Study& study, double cutoff_s);

// `names` is "A+B": each solver in turn, with an equal share of the time. Throws std::runtime_error for unknown names.
void add_portfolio(Study& study, const std::string& names);

const char* class_name(bool with_bool);

}  // namespace localsmt::batch
