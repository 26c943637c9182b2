#include "cli/arguments.h"
#include "cli/program.h"

int main(int argc, char** argv) { return localsmt::engine::run_program(localsmt::engine::parse_arguments, argc, argv); }
