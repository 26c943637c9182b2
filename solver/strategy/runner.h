// One strategy with one seed, and how far it has come. One thread at a time runs it.
#pragma once

#include <memory>

#include "strategy/catalog.h"

namespace localsmt::engine {

class Runner {
 public:
  // The runner first owes `debt` of work.
  Runner(const Strategy& strategy, int share, std::int64_t debt, Context context)
      : strategy_(strategy), share_(share), standing_(debt / share), context_(std::move(context)) {}

  // Its work for each unit of share. The runner that stands lowest is next.
  std::int64_t standing() const { return standing_; }
  // Spends about `slice` for each unit of share, and at most `steps`. Throws Interrupted on a stop.
  Progress run(std::int64_t slice, std::int64_t steps);
  Assignment model() const { return searcher_->assignment(); }
  void free() { searcher_.reset(); }

  std::string_view name() const { return strategy_.name; }
  const StrategyShare& spent() const { return spent_; }

 private:
  void look_at_best();
  // What a unit of work counts for: more, the longer a local search has been stuck.
  std::int64_t price() const;

  const Strategy& strategy_;
  std::int64_t share_;
  std::int64_t standing_;
  Context context_;
  std::uint64_t hint_version_ = 0;
  std::unique_ptr<Searcher> searcher_;
  StrategyShare spent_;
  std::size_t fewest_failing_ = SIZE_MAX;
  std::uint64_t work_at_last_gain_ = 0;
};

}  // namespace localsmt::engine
