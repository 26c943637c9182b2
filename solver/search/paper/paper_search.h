#pragma once

#include <memory>

#include "formula/searcher.h"
#include "search/paper/parameters.h"

namespace localsmt::engine {

// The algorithm of Cai, Li and Zhang (2023). The formula has nothing unused in it, and outlives the search.
std::unique_ptr<Searcher> make_paper_search(const Formula& formula, const PaperParameters& parameters,
                                            std::uint64_t seed);

}  // namespace localsmt::engine
