#include "strategy/catalog.h"

#include <array>

#include "preprocess/passes.h"
#include "search/paper_search.h"
#include "strategy/stopwatch.h"

namespace localsmt::engine {
namespace {

std::unique_ptr<Searcher> start_paper(Context& context) {
  return search_reduced(context.for_local_search(), [&](const Formula& formula) {
    return make_paper_search(formula, context.options.paper, context.options.seed);
  });
}

constexpr std::array kStrategies = {
    Strategy{"paper", Preset::kPaper, [](const Features&) { return 1; }, start_paper},
};

}  // namespace

std::shared_ptr<const Reduced> Context::for_local_search() {
  if (!reduced) {
    const Stopwatch watch(stats.simplify_seconds);
    reduced = std::make_shared<const Reduced>(formula, simplify_for_local_search, stop);
  }
  return reduced;
}

std::span<const Strategy> all_strategies() { return kStrategies; }

std::vector<std::string_view> strategy_names() {
  std::vector<std::string_view> names;
  for (const Strategy& strategy : kStrategies) names.push_back(strategy.name);
  return names;
}

}  // namespace localsmt::engine
