// Proves an objective unbounded, by a direction in which a model stays one for ever while the objective falls.
//
// Along such a ray every comparison that the model relies on keeps its truth, and at most one factor of a product
// moves. Each term is then linear in the distance, and the conditions on the slopes are a formula for the engine.
#pragma once

#include <span>
#include <vector>

#include "term/model.h"
#include "term/term_store.h"

namespace localsmt::engine::optimizing {

struct RayFormula {
  TermStore terms;
  std::vector<TermId> assertions;
};

// If this has a model, `cost` has no lower bound under the assertions, of which `model` is a model. `choice` picks the
// factor that moves in each product.
RayFormula ray_formula(const TermStore& terms, std::span<const TermId> assertions, TermId cost, const Model& model,
                       std::size_t choice);

}  // namespace localsmt::engine::optimizing
