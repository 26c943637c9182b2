#include "puzzle/puzzle_search.h"

#include <algorithm>

#include "formula/luby.h"
#include "puzzle/swap_walk.h"

namespace localsmt::engine {
namespace {

constexpr std::int64_t kStepWork = 40;
// Where variables lack bounds, restarts go through this many windows, each twice the last.
constexpr std::uint64_t kWindows = 5;

class PuzzleSearch final : public Searcher {
 public:
  PuzzleSearch(const Puzzle& puzzle, std::uint64_t seed) : puzzle_(puzzle), seed_(seed) {}

  Progress run(Budget& budget) override {
    while (!has_model()) {
      if (!budget.remains()) return Progress::kPaused;
      if (steps_left_ > 0) {
        --steps_left_;
        walk_->step();
      } else if (!restart(budget.stop)) {
        return Progress::kExhausted;
      }
      --budget.steps;
      budget.work -= walk_->board().take_work() + kStepWork;
    }
    return Progress::kFound;
  }

  Assignment assignment() const override {
    Assignment values;
    if (!has_model()) return values;
    for (const std::optional<NodeId>& node : walk_->network().variables)
      values.push_back(node ? walk_->board().value(*node) : 0);
    return values;
  }

 private:
  bool has_model() const { return walk_ && walk_->board().cost() == 0; }

  bool restart(const std::stop_token& stop) {
    if (!walk_ || walk_->network().is_cut) {
      std::size_t largest = 0;
      for (const std::vector<TermId>& group : puzzle_.conjuncts.groups) largest = std::max(largest, group.size());
      const auto window = static_cast<std::int64_t>(largest << (1 + restarts_ % kWindows));
      if (std::optional<Network> network = build_network(puzzle_.terms, puzzle_.conjuncts, window, stop))
        walk_ = std::make_unique<SwapWalk>(std::move(*network), seed_ + restarts_);
      if (!walk_) return false;
    }
    walk_->restart(restarts_ % 2 == 0);
    const std::uint64_t round = restarts_++ / 2 + 1;
    steps_left_ = (5000 + 50 * walk_->network().variables.size()) * luby(round);
    return true;
  }

  const Puzzle& puzzle_;
  std::uint64_t seed_;
  std::unique_ptr<SwapWalk> walk_;
  std::uint64_t restarts_ = 0;
  std::uint64_t steps_left_ = 0;
};

}  // namespace

std::optional<Puzzle> find_puzzle(const TermStore& terms, std::span<const TermId> assertions) {
  Conjuncts conjuncts = split_conjuncts(terms, assertions);
  if (conjuncts.groups.empty()) return std::nullopt;
  return Puzzle{terms, std::move(conjuncts)};
}

std::unique_ptr<Searcher> make_puzzle_search(const Puzzle& puzzle, std::uint64_t seed) {
  return std::make_unique<PuzzleSearch>(puzzle, seed);
}

}  // namespace localsmt::engine
