// Builds an assignment menu by menu: a value that an open demand asks for where the menu has one, and otherwise any.
// The choices of the second kind are then varied, keeping those that leave no more demands open.
#pragma once

#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

// Nothing, unless the formula is made of menus.
std::unique_ptr<Searcher> make_choice_search(const Formula& formula, std::uint64_t seed);

}  // namespace localsmt::engine
