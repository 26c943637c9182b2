#pragma once

#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

// For a polynomial equation in a few variables, where no score gives a slope to follow: tries small values for all of
// them but one, in growing boxes, and solves for the last exactly. Nothing if the formula has no such equation.
std::unique_ptr<Searcher> make_root_search(const Formula& formula);

}  // namespace localsmt::engine
