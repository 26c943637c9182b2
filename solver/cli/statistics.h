// What --stats prints, summed over a script's check-sats. The watchdog may ask for it during a search.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "strategy/solve.h"

namespace localsmt::engine {

class Statistics {
 public:
  void begin_search(std::size_t terms, std::size_t constants, std::size_t assertions);
  // `reason` is empty for sat and unsat.
  void end_search(const SolveStats& search, std::string_view reason, bool unsat);

  // One line. `cut_short` is why the program ends before its work does, or empty.
  std::string json(std::string_view cut_short) const;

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
  bool unsat_ = false;
  SolveStats total_;  // sizes and the winner are the last search's
};

}  // namespace localsmt::engine
