// Begins a search anew, with another seed, whenever it has used up its allowance. That pays where the time to a model
// depends mostly on the first decisions.
#pragma once

#include <functional>
#include <memory>

#include "formula/searcher.h"

namespace localsmt::engine {

using MakeSearch = std::function<std::unique_ptr<Searcher>(std::size_t kind, std::uint64_t seed)>;

// The kinds take turns. The allowances of each are `unit` of work times Luby's sequence.
std::unique_ptr<Searcher> search_afresh(std::int64_t unit, std::size_t kinds, std::uint64_t seed, MakeSearch make);

}  // namespace localsmt::engine
