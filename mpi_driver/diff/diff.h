// Did the new campaign regress? docs/nightly.md states the rule. A diff points into its campaigns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "diff/changes.h"
#include "report/study.h"

namespace localsmt::batch {

// One family, or with no name all of them, for one solver.
struct GroupDiff {
  std::string name;
  std::size_t instances = 0;  // that both campaigns have run
  double base_solved = 0;
  double fresh_solved = 0;
  double loss_p = 1;
  double slowdown_p = 1;
  double time_ratio = 1;  // new over base: the geometric mean over the timed instances
  std::vector<Change> changes;
  std::vector<std::string> regressions;

  std::size_t count(ChangeKind kind) const;
};

struct SolverDiff {
  std::string name;
  std::vector<GroupDiff> families;
  GroupDiff all;
  bool mostly_failed = false;  // over half of its new runs ended in error or crash
};

enum class DiffVerdict : std::uint8_t { kClean, kRegression, kIncomplete };

struct Diff {
  Study study;
  std::vector<SolverDiff> solvers;
  std::vector<std::string> gaps;  // why the comparison is not whole

  // Each with its solver and family.
  std::vector<std::string> regressions() const;
  DiffVerdict verdict() const;
};

// Throws std::runtime_error if the campaigns share no instance or no solver.
Diff compare(const Source& base, const Source& fresh, OldWrongAnswers old_wrong = OldWrongAnswers::kForgive);

std::string_view to_string(DiffVerdict verdict);

}  // namespace localsmt::batch
