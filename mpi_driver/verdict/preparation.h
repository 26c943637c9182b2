// All that comes before a solver starts: that this host has what rank 0 has, and the script as the solver needs it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "process/supervisor.h"
#include "verdict/job.h"
#include "verdict/scratch.h"

namespace localsmt::batch {

// For each step but the solver's own.
Limits side_limits(const Job& job);

// Remembers what it has compared, so that each program is read once at most.
class ProgramCheck {
 public:
  // Throws std::runtime_error if one of the job's programs is missing or another build.
  void require_same(Supervisor& supervisor, const Job& job);

 private:
  std::map<std::string, std::filesystem::file_time_type> compared_;
};

// Why the file is not the one that the campaign knows; empty if it is.
std::string find_file_fault(Supervisor& supervisor, const Job& job);

struct Script {
  std::string for_solver;
  std::string for_checker;  // with the same names
};

// Scrambles, unpacks, asks for the model and renames, as the job needs. Throws engine::InputError for a broken file.
Script prepare_script(Supervisor& supervisor, const Job& job, const Scratch& scratch);

}  // namespace localsmt::batch
