// Every strategy: its name, the presets that use it, its share of the work on a given formula, and how to start it.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "formula/searcher.h"
#include "strategy/commons.h"
#include "strategy/features.h"
#include "strategy/solve.h"

namespace localsmt::engine {

struct TermShapes;

// What a strategy may start from.
struct Context {
  const Formula& formula;
  const SolveOptions& options;
  // Differs from the options' seed where a strategy runs several times.
  std::uint64_t seed;
  std::stop_token stop;
  Commons& commons;
  // The values that the caller asked to start from, or none.
  const Assignment& start;
  // The best assignment of local search so far; before there is one, the start.
  Assignment hint;
  const TermShapes* shapes = nullptr;

  // Clause learning finds by itself what probing would.
  std::shared_ptr<const Reduced> for_local_search() const {
    return commons.for_local_search(options.preset != Preset::kHybrid, stop);
  }
};

// A strategy with this share goes first.
inline constexpr int kLeadingShare = 32;

struct Strategy {
  std::string_view name;
  // The first preset that uses it: each preset also uses the strategies of those before it.
  Preset preset;
  // 0 where it does not suit the formula.
  int (*share)(const Features&);
  // May return nothing, where it cannot work on the formula at all.
  std::unique_ptr<Searcher> (*start)(Context&);
  // Whether another seed makes it another search.
  bool is_seeded = true;
  // How many times its share it gets where a refutation is sought.
  int refutation_factor = 1;
};

// In the order in which they get their first slices.
std::span<const Strategy> all_strategies();

}  // namespace localsmt::engine
