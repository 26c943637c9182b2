// Every strategy: its name, the presets that use it, its share of the work on a given formula, and how to start it.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "formula/searcher.h"
#include "strategy/features.h"
#include "strategy/reduced.h"
#include "strategy/solve.h"

namespace localsmt::engine {

// What a strategy may start from.
struct Context {
  const Formula& formula;
  const SolveOptions& options;
  std::stop_token stop;
  SolveStats& stats;
  // The best assignment of local search so far, or an empty one.
  Assignment hint;

  // The formula as local search likes it, made when first asked for.
  std::shared_ptr<const Reduced> for_local_search();

  std::shared_ptr<const Reduced> reduced;
};

struct Strategy {
  std::string_view name;
  // The first preset that uses it: each preset also uses the strategies of those before it.
  Preset preset;
  // 0 where it does not suit the formula.
  int (*share)(const Features&);
  // May return nothing, where it cannot work on the formula at all.
  std::unique_ptr<Searcher> (*start)(Context&);
};

// In the order in which they get their first slices.
std::span<const Strategy> all_strategies();

}  // namespace localsmt::engine
