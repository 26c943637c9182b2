#include "verdict/habits.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

#include "store/text.h"

namespace localsmt::batch {
namespace {

struct LimitFlag {
  std::string_view program;  // a part of its file name
  std::string_view flag;
  double unit_s;
};

constexpr std::array<LimitFlag, 7> kLimitFlags{{
    {"z3", "-t", 1e-3},
    {"z3", "timeout", 1e-3},
    {"cvc", "--tlimit", 1e-3},
    {"cvc", "--tlimit-per", 1e-3},
    {"yices", "--timeout", 1},
    {"yices", "-t", 1},
    {"localsmt", "--cutoff", 1},
}};

// The number in `FLAG=N`, `FLAG:N` or `FLAG N` at `index`; 0 if there is none.
double value_of(std::string_view flag, const std::vector<std::string>& command, std::size_t index) {
  const std::string& word = command[index];
  if (word == flag) return index + 1 < command.size() ? std::strtod(command[index + 1].c_str(), nullptr) : 0;
  if (!word.starts_with(flag) || (word[flag.size()] != '=' && word[flag.size()] != ':')) return 0;
  return std::strtod(word.c_str() + flag.size() + 1, nullptr);
}

}  // namespace

bool tells_of_timeout(std::string_view words) { return has_any_phrase(words, {"interrupted by timeout"}); }

bool tells_of_memout(std::string_view words) {
  return has_any_phrase(words, {"out of memory", "max. memory exceeded", "bad_alloc", "cannot allocate memory",
                                "cannot reallocate memory", "memoryerror", "outofmemoryexception"});
}

std::optional<Result> withheld_answer(std::string_view words) {
  if (has_any_phrase(words, {"expected result unsat but got sat"})) return Result::kSat;
  if (has_any_phrase(words, {"expected result sat but got unsat"})) return Result::kUnsat;
  return std::nullopt;
}

std::optional<double> own_time_limit(const std::vector<std::string>& command) {
  std::optional<double> lowest;
  for (const LimitFlag& limit : kLimitFlags) {
    bool program_seen = false;
    for (std::size_t index = 0; index < command.size(); ++index) {
      const double seconds = program_seen ? value_of(limit.flag, command, index) * limit.unit_s : 0;
      if (seconds > 0) lowest = std::min(seconds, lowest.value_or(seconds));
      const std::string name = std::filesystem::path(command[index]).filename();
      program_seen = program_seen || name.find(limit.program) != std::string::npos;
    }
  }
  return lowest;
}

}  // namespace localsmt::batch
