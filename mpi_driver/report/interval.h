// How many of a population are solved, judged from a stratified sample of it.
#pragma once

#include <vector>

namespace localsmt::batch {

// One family. With several seeds, an instance counts as the share of its runs.
struct Draw {
  double population = 0;
  double drawn = 0;
  double solved = 0;
  double pending = 0;  // drawn, and not run yet
};

struct Interval {
  double count = 0;
  double low = 0;
  double high = 0;

  // The longer side: near all or none solved, the sides differ.
  double margin() const;
};

// At 95%. What is pending, and a family of which nothing is drawn, may be solved or not: the interval allows both.
Interval estimate_solved(const std::vector<Draw>& draws);

}  // namespace localsmt::batch
