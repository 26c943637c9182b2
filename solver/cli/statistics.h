// What --stats and -st print, summed over a script's check-sats. The watchdog may ask for it during a search.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "smtlib/interpreter.h"
#include "strategy/solve.h"

namespace localsmt::engine {

class Statistics {
 public:
  void begin_search(std::size_t terms, std::size_t constants, std::size_t assertions);
  void end_search(const SolveStats& search, const Host::Answer& answer, std::span<const Objective> objectives);

  // One line. `cut_short` is why the program ends before its work does, or empty.
  std::string json(std::string_view cut_short) const;
  // As Z3 prints its own.
  std::string attributes() const;

 private:
  using Clock = std::chrono::steady_clock;

  mutable std::mutex mutex_;
  Clock::time_point start_ = Clock::now();
  std::optional<Clock::time_point> search_start_;
  Clock::duration solving_{};
  std::uint64_t checks_ = 0;
  std::size_t terms_ = 0;
  std::size_t constants_ = 0;
  std::size_t assertions_ = 0;
  std::string reason_;
  bool sat_ = false;
  bool unsat_ = false;
  std::vector<Objective> objectives_;
  std::vector<Standing> standings_;
  SolveStats total_;  // sizes and the winner are the last search's
};

}  // namespace localsmt::engine
