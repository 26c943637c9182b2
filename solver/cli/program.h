// The `localsmt` program: the interpreter, joined to the search and to the watchdog.
#pragma once

#include "cli/arguments.h"
#include "cli/statistics.h"
#include "cli/watchdog.h"
#include "smtlib/interpreter.h"

namespace localsmt::engine {

class Program : private Host {
 public:
  explicit Program(Arguments arguments);

  // Ends the process.
  [[noreturn]] void run();

 private:
  Answer check_sat(const TermStore& terms, std::span<const TermId> assertions,
                   std::optional<std::uint64_t> seed) override;
  void announce(std::string_view response) override { watchdog_.write_answer(response); }
  void respond(std::string_view response) override { watchdog_.write(response); }

  Watchdog::Settings watchdog_settings();
  [[noreturn]] void answer_script();
  [[noreturn]] void judge(const std::string& model_path);
  SolveResult search(const TermStore& terms, std::span<const TermId> assertions, const SolveOptions& options);
  std::string_view explain(GiveUp reason);

  Arguments arguments_;
  Statistics statistics_;
  // Freed before the next search, if there is one.
  std::unique_ptr<SpentSearches> last_searches_;
  Watchdog watchdog_{watchdog_settings()};
};

}  // namespace localsmt::engine
