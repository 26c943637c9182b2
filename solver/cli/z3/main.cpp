#include "cli/program.h"
#include "cli/z3/arguments.h"

int main(int argc, char** argv) {
  return localsmt::engine::run_program(localsmt::engine::parse_z3_arguments, argc, argv);
}
