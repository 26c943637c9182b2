#include "strategy/schedule.h"

#include <algorithm>
#include <new>

#include "strategy/catalog.h"
#include "strategy/memory_ledger.h"
#include "strategy/stopwatch.h"

namespace localsmt::engine {
namespace {

// Work for each unit of share in a round; the first round is well under a millisecond, and the last about a quarter
// of a second.
constexpr std::int64_t kFirstSlice = 10'000;
constexpr std::int64_t kLastSlice = 5'000'000;

// After a shorter slice, asking for the resident memory would cost much of the slice.
constexpr std::int64_t kMeasuredSlice = 100'000;
// What starting a strategy costs, for each unit of the formula's size.
constexpr std::int64_t kStartWork = 100;

struct Runner {
  const Strategy* strategy;
  int share;
  std::unique_ptr<Searcher> searcher;
  // Work granted and not yet spent; a debt after a slice that ran over.
  std::int64_t credit = 0;
};

struct Team final : SpentSearches {
  std::vector<Runner> runners;
};

std::vector<Runner> choose_runners(const Formula& formula, const SolveOptions& options) {
  const Features features(formula);
  std::vector<Runner> runners;
  for (const Strategy& strategy : all_strategies()) {
    int share = strategy.preset <= options.preset ? strategy.share(features) : 0;
    if (!options.only_strategy.empty()) share = strategy.name == options.only_strategy ? 1 : 0;
    // The first strategy often wins alone, so the others must earn what it costs to start them.
    const std::int64_t debt = runners.empty() ? 0 : kStartWork * static_cast<std::int64_t>(formula.size());
    if (share > 0) runners.push_back({&strategy, share, nullptr, -debt});
  }
  return runners;
}

StrategyShare& share_of(SolveStats& stats, std::string_view name) {
  const auto found = std::ranges::find(stats.strategies, name, &StrategyShare::name);
  return found != stats.strategies.end() ? *found : stats.strategies.emplace_back(StrategyShare{std::string(name)});
}

Progress run_slice(Runner& runner, Context& context) {
  SolveStats& stats = context.stats;
  StrategyShare& share = share_of(stats, runner.strategy->name);
  const Stopwatch watch(share.seconds);
  if (!runner.searcher) runner.searcher = runner.strategy->start(context);
  if (!runner.searcher) return Progress::kExhausted;

  const std::uint64_t limit = std::min<std::uint64_t>(context.options.max_steps - 1, INT64_MAX - 1) + 1;
  const Budget granted{runner.credit, static_cast<std::int64_t>(limit - stats.steps), context.stop};
  Budget budget = granted;
  const auto account = [&] {
    share.work += granted.work - budget.work;
    share.steps += granted.steps - budget.steps;
    stats.steps += granted.steps - budget.steps;
    runner.credit = std::min<std::int64_t>(budget.work, 0);
  };
  try {
    const Progress progress = runner.searcher->run(budget);
    account();
    return progress;
  } catch (const Interrupted&) {
    account();
    throw;
  }
}

}  // namespace

Verdict run_schedule(const Formula& formula, const SolveOptions& options, const std::stop_token& stop,
                     SolveStats& stats, std::unique_ptr<SpentSearches>& spent) {
  Context context{formula, options, stop, stats, {}, {}};
  auto team = std::make_unique<Team>();
  std::vector<Runner>& runners = team->runners = choose_runners(formula, options);
  spent = std::move(team);
  GiveUp reason = GiveUp::kExhausted;
  MemoryLedger ledger(options);
  const auto retire = [&](Runner& runner) {
    runner.searcher.reset();
    runner.share = 0;
    ledger.close(runner.strategy->name);
  };
  // A search needs work in step with the formula before it gets anywhere.
  std::int64_t slice = kFirstSlice + 10 * static_cast<std::int64_t>(formula.size());
  for (; !runners.empty(); slice = std::max(slice, std::min(slice + slice / 2, kLastSlice))) {
    for (Runner& runner : runners) {
      if (options.max_steps != 0 && stats.steps >= options.max_steps) return {{}, GiveUp::kStepBudget};
      runner.credit += slice * runner.share;
      if (runner.credit <= 0 || runner.share == 0) continue;
      Progress progress = Progress::kExhausted;
      try {
        progress = run_slice(runner, context);
      } catch (const std::bad_alloc&) {
        reason = GiveUp::kMemory;
      }
      if (progress == Progress::kRefuted) return {{}, GiveUp::kRefuted};
      if (progress == Progress::kFound) {
        stats.winner = runner.strategy->name;
        return {runner.searcher->assignment(), GiveUp::kNone};
      }
      if (progress == Progress::kExhausted) {
        retire(runner);
        continue;
      }
      if (runner.strategy->preset == Preset::kLocal && options.preset == Preset::kHybrid) {
        if (Assignment best = runner.searcher->assignment(); !best.empty()) context.hint = std::move(best);
      }
      // The last strategy may have all the memory there is.
      if (runners.size() == 1 || slice < kMeasuredSlice) continue;
      if (const std::optional<std::string_view> largest = ledger.book(runner.strategy->name)) {
        retire(*std::ranges::find(runners, *largest, [](const Runner& other) { return other.strategy->name; }));
        reason = GiveUp::kMemory;
      }
    }
    std::erase_if(runners, [](const Runner& runner) { return runner.share == 0; });
  }
  return {{}, reason};
}

}  // namespace localsmt::engine
