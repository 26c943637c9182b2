#include "strategy/head_start.h"

#include <algorithm>

#include "strategy/stopwatch.h"

namespace localsmt::engine {
namespace {

constexpr std::int64_t kWorkPerPair = 1000;

}  // namespace

std::optional<Assignment> run_head_start(const Puzzle& puzzle, const SolveOptions& options, const std::stop_token& stop,
                                         SolveStats& stats) {
  if (options.only_strategy.empty() ? options.preset == Preset::kPaper : options.only_strategy != kPuzzleStrategy)
    return std::nullopt;
  StrategyShare& share = stats.strategies.emplace_back(StrategyShare{std::string(kPuzzleStrategy)});
  const Stopwatch watch(share.seconds);
  const std::uint64_t limit = std::min<std::uint64_t>(options.max_steps - 1, INT64_MAX - 1) + 1;
  const Budget granted{kWorkPerPair * puzzle.pairs(), static_cast<std::int64_t>(limit), stop};
  Budget budget = granted;
  // The schedule starts the same search with the options' seed, and should not repeat these steps.
  const std::unique_ptr<Searcher> searcher = make_puzzle_search(puzzle, ~options.seed);
  const Progress progress = searcher->run(budget);
  share.work = granted.work - budget.work;
  share.steps = granted.steps - budget.steps;
  stats.steps += share.steps;
  if (progress != Progress::kFound) return std::nullopt;
  stats.winner = kPuzzleStrategy;
  return searcher->assignment();
}

}  // namespace localsmt::engine
