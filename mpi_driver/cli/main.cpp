#include <CLI/CLI.hpp>
#include <exception>
#include <string>

#include "campaign/console.h"
#include "campaign/request.h"
#include "cli/report_commands.h"
#include "cli/run_command.h"
#include "farm/network.h"
#include "farm/run_campaign.h"

namespace localsmt::batch {
namespace {

constexpr const char* kExamples = R"(Examples:
  mpirun -n 8 localsmt-batch run smtlib/QF_IDL --cutoff 60 --out monday
  localsmt-batch report monday --format markdown
  localsmt-batch diff monday tuesday

Each command has its own --help.)";

int run_command_line(int argc, char** argv) {
  CLI::App app("Runs SMT solvers on benchmark files over MPI, and compares the results.", "localsmt-batch");
  app.set_version_flag("--version", "localsmt-batch " LOCALSMT_VERSION);
  app.footer(kExamples);
  app.require_subcommand(1);
  int exit_code = kExitDone;
  add_run_command(app, exit_code);
  add_report_commands(app, exit_code);

  // Under a launcher, every rank meets the same faults in the command line, and one message is enough.
  const bool speaks = launcher_rank().value_or(0) == 0;
  try {
    app.parse(argc, argv);
    return exit_code;
  } catch (const CLI::Success& request) {
    return speaks ? app.exit(request) : kExitDone;
  } catch (const CLI::ParseError& error) {
    if (speaks) say(std::string("error: ") + error.what() + " (see --help)");
  } catch (const std::exception& error) {
    if (speaks) say(std::string("error: ") + error.what());
  }
  if (speaks) leave_exit_code(kExitFailed);
  return speaks ? kExitFailed : kExitDone;
}

}  // namespace
}  // namespace localsmt::batch

int main(int argc, char** argv) try { return localsmt::batch::run_command_line(argc, argv); } catch (...) {
  return localsmt::batch::kExitFailed;
}
