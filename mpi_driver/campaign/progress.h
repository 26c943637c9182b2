// A bar on a terminal; in a log, plain lines that grow rarer.
#pragma once

#include <cstddef>
#include <string>

#include "campaign/request.h"

namespace localsmt::batch {

struct RunCounts {
  std::size_t total = 0;
  std::size_t done = 0;
  std::size_t solved = 0;
  std::size_t failed = 0;  // error or crash
  std::size_t wrong = 0;

  void add(Result result);
};

class Progress {
 public:
  Progress(ProgressStyle style, const RunCounts& start, double cutoff_s);
  ~Progress();

  // Cheap enough for every turn of a loop.
  void update(const RunCounts& tally, int workers, double elapsed_s);

 private:
  std::string describe(const RunCounts& tally, int workers, double elapsed_s) const;

  ProgressStyle style_;
  int width_;
  std::size_t done_before_;
  double cutoff_s_;
  double next_s_;
};

// "45s", "12m05s", "3h07m".
std::string format_duration(double seconds);

}  // namespace localsmt::batch
