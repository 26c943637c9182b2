// A paired permutation test. If nothing changed, it is chance which of an instance's runs belong to which campaign; the
// test asks how often chance would deal the new campaign scores as high as it has.
#pragma once

#include <vector>

namespace localsmt::batch {

// The scores of one instance's runs; higher is worse.
struct PairedScores {
  std::vector<int> base;
  std::vector<int> fresh;
};

class PermutationTest {
 public:
  void add(const PairedScores& instance);

  // False while the runs of each instance all score alike.
  bool has_evidence() const { return !instances_.empty(); }

  // One-sided. Exact, but for sums with thousands of possible values, where the normal approximation is as good.
  double p_value() const;

 private:
  // Only those whose runs differ, shifted so that the lowest score of each is 0.
  std::vector<PairedScores> instances_;
};

}  // namespace localsmt::batch
