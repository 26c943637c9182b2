#include "cli/program.h"

#include <unistd.h>

#include <new>

#include "cli/process.h"
#include "smtlib/model_judge.h"
#include "smtlib/printer.h"

namespace localsmt::engine {
namespace {

TextInput open_input(const std::string& path) {
  return path == "-" ? TextInput::from_standard_input() : TextInput::from_file(path);
}

Watchdog* the_watchdog = nullptr;  // for GMP, whose callbacks take no state

}  // namespace

Program::Program(Arguments arguments) : arguments_(std::move(arguments)) {
  the_watchdog = &watchdog_;
  on_integer_allocation_failure([] { the_watchdog->finish_out_of_memory(); });
}

Watchdog::Settings Program::watchdog_settings() {
  const bool judging = arguments_.model_to_check.has_value();
  const auto print_statistics = [this](std::string_view reason) {
    if (!arguments_.print_statistics) return;
    try {
      write_all(STDERR_FILENO, statistics_.json(reason));
    } catch (const std::bad_alloc&) {
      complain("no memory is left for the statistics");
    }
  };
  return {arguments_.cutoff_seconds, arguments_.reads_standard_input() && !judging, arguments_.solve.memory_bytes,
          judging ? "unchecked: stopped before the check was done\n" : "unknown\n", print_statistics};
}

void Program::run() {
  try {
    if (arguments_.model_to_check) judge(*arguments_.model_to_check);
    answer_script();
  } catch (const ScriptError& error) {
    watchdog_.write(format_error(error.what()));
    watchdog_.finish(kExitFaultFound);
  } catch (const InputError& error) {
    complain(error.what());
    watchdog_.finish(kExitUsage);
  } catch (const std::bad_alloc&) {
    watchdog_.finish_out_of_memory();
  }
}

void Program::answer_script() {
  Interpreter interpreter(open_input(arguments_.file), *this, arguments_.print_model);
  interpreter.run();
  watchdog_.finish(kExitAnswered);
}

void Program::judge(const std::string& model_path) {
  TextInput model = open_input(model_path);
  const std::string model_name = model.name();
  TextInput script = open_input(arguments_.file);
  const Judgement judgement = judge_model(std::move(script), read_text(std::move(model)), model_name);
  const bool invalid = judgement.validity == Validity::kInvalid;
  if (judgement.validity == Validity::kValid) {
    watchdog_.write_answer("valid\n");
  } else {
    watchdog_.write_answer((invalid ? "invalid: " : "unchecked: ") + on_one_line(judgement.reason) + '\n');
  }
  watchdog_.finish(invalid ? kExitFaultFound : kExitAnswered);
}

Host::Answer Program::check_sat(const TermStore& terms, std::span<const TermId> assertions,
                                std::optional<std::uint64_t> seed) {
  SolveOptions options = arguments_.solve;
  options.resident_bytes = resident_bytes;
  if (seed && !arguments_.seed_given) options.seed = *seed;
  statistics_.begin_search(terms.size(), terms.variables().size(), assertions.size());
  last_searches_.reset();
  SolveResult result = search(terms, assertions, options);
  last_searches_ = std::move(result.spent);
  const bool unsat = arguments_.report_unsat && result.reason == GiveUp::kRefuted;
  const std::string_view reason = result.model || unsat ? "" : explain(result.reason);
  statistics_.end_search(result.stats, reason, unsat);
  if (result.reason == GiveUp::kMemory) complain("out of memory");
  if (result.reason == GiveUp::kModelRejected) complain("internal error: the exact check refused a model");
  return {std::move(result.model), std::string(reason), ":steps " + std::to_string(result.stats.steps), unsat};
}

SolveResult Program::search(const TermStore& terms, std::span<const TermId> assertions, const SolveOptions& options) {
  const std::stop_token stop = watchdog_.begin_search();
  SolveResult result{std::nullopt, GiveUp::kStopped, {}, {}};
  try {
    if (!stop.stop_requested()) result = solve(terms, assertions, options, stop);
  } catch (const std::bad_alloc&) {
    result.reason = GiveUp::kMemory;
  }
  if (!watchdog_.end_search()) {
    result.model.reset();
    result.reason = GiveUp::kStopped;
  }
  return result;
}

std::string_view Program::explain(GiveUp reason) {
  if (reason == GiveUp::kStopped) return watchdog_.interrupted() ? "interrupted" : "timeout";
  if (reason == GiveUp::kStepBudget) return "max-steps";
  if (reason == GiveUp::kModelRejected) return "model-rejected";
  return reason == GiveUp::kMemory ? "memout" : "incomplete";
}

}  // namespace localsmt::engine
