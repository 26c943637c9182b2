// A further simplified copy of a formula, for the strategies that like it so.
#pragma once

#include <functional>
#include <memory>

#include "formula/searcher.h"
#include "preprocess/components.h"
#include "preprocess/workspace.h"

namespace localsmt::engine {

class Reduced {
 public:
  Reduced(const Formula& original, void (*simplify)(Workspace&), const std::stop_token& stop);

  const Formula& formula() const { return part_.formula; }
  // An assignment of the original formula; a model, if `values` is one.
  Assignment restore(const Assignment& values) const;
  // Values of the original formula for the variables that are left.
  Assignment project(const Assignment& values) const { return part_.own_values(values); }

 private:
  std::size_t original_variables_;
  Workspace workspace_;
  Part part_;
};

// A search of the original formula that is run by `make` on the reduced one.
std::unique_ptr<Searcher> search_reduced(std::shared_ptr<const Reduced> reduced,
                                         const std::function<std::unique_ptr<Searcher>(const Formula&)>& make);

// Starts `make`'s search only when `work` has been granted, for a start that cannot be done in slices.
std::unique_ptr<Searcher> search_later(std::int64_t work, std::function<std::unique_ptr<Searcher>()> make);

}  // namespace localsmt::engine
