// What this process has of its node.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace localsmt::batch {

struct Machine {
  std::string host;
  std::string processor;
  std::vector<int> cores;          // those that this process may run on, and no more than SLURM gave it
  std::uint64_t memory_bytes = 0;  // the least of the node's, the control group's and the SLURM allocation's
};

Machine describe_machine();

}  // namespace localsmt::batch
