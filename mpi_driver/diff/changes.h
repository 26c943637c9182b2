// What a diff lists about single instances.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "diff/evidence.h"
#include "report/study.h"

namespace localsmt::batch {

enum class ChangeKind : std::uint8_t {
  kWrong,
  kCrash,
  kError,
  kLost,
  kLessOften,
  kSlower,
  kGained,
  kMoreOften,
  kFaster,
  kNearCutoff,
};

// By ChangeKind.
inline constexpr std::array<std::string_view, 10> kChangeNames{
    "wrong", "crash", "error", "lost", "less_often", "slower", "gained", "more_often", "faster", "near_cutoff"};

inline std::string_view to_string(ChangeKind kind) { return kChangeNames[static_cast<std::size_t>(kind)]; }

struct Change {
  ChangeKind kind = ChangeKind::kLost;
  std::string instance;
  std::string detail;
};

// Whether a wrong answer that the base campaign gave too is a regression.
enum class OldWrongAnswers : std::uint8_t { kForgive, kCount };

// Among the finished runs; none if there is no such run.
std::optional<double> solved_share(const std::vector<Run>& runs);

// The first of the new runs that ended in `fault`, as a change.
std::optional<Change> find_fault(const std::string& instance, const std::vector<Run>& fresh, Result fault);

// A change in how often the instance is solved, else in how fast. Both campaigns must have a finished run.
std::optional<Change> find_shift(const std::string& instance, const std::vector<Run>& base,
                                 const std::vector<Run>& fresh, const Evidence& evidence);

}  // namespace localsmt::batch
