#include <exception>
#include <utility>
#include <variant>

#include "cli/arguments.h"
#include "cli/process.h"
#include "cli/program.h"

int main(int argc, char** argv) {
  using namespace localsmt::engine;
  try {
    std::variant<Arguments, int> parsed = parse_arguments(argc, argv);
    if (const int* exit_code = std::get_if<int>(&parsed)) return *exit_code;
    // Never destroyed: its watchdog runs until the process ends.
    (new Program(std::get<Arguments>(std::move(parsed))))->run();
  } catch (const std::exception& error) {
    complain(error.what());
    return kExitUsage;
  }
}
