// Begins a search anew, with another seed, whenever it has used up its allowance. That pays where the time to a model
// depends mostly on the first decisions.
#pragma once

#include <functional>
#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

// The allowances are `unit` of work times Luby's sequence.
std::unique_ptr<Searcher> search_afresh(std::int64_t unit, std::uint64_t seed,
                                        std::function<std::unique_ptr<Searcher>(std::uint64_t seed)> make);

}  // namespace localsmt::engine
