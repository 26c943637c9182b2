// Runs a search on machine words, and beside it on ever wider integers once those have proved too narrow.
#pragma once

#include <functional>
#include <memory>

#include "search/walk.h"

namespace localsmt::engine {

// Makes the search for a box: on Words if `fits_words`, else on Integers.
using BoxedFactory = std::function<std::unique_ptr<BoxedSearcher>(const Table<VarId, Interval>& box, bool fits_words)>;

std::unique_ptr<Searcher> make_widening(const Formula& formula, BoxedFactory factory);

// For a search with the constructor (formula, box, arguments...).
template <template <class> class Search, class... Arguments>
std::unique_ptr<Searcher> make_widening(const Formula& formula, Arguments... arguments) {
  return make_widening(formula,
                       [&formula, arguments...](const auto& box, bool fits_words) -> std::unique_ptr<BoxedSearcher> {
                         if (fits_words) return std::make_unique<Search<Word>>(formula, box, arguments...);
                         return std::make_unique<Search<Integer>>(formula, box, arguments...);
                       });
}

}  // namespace localsmt::engine
