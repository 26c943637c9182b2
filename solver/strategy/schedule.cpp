#include "strategy/schedule.h"

#include <algorithm>
#include <deque>
#include <exception>
#include <mutex>
#include <new>
#include <system_error>
#include <thread>

#include "strategy/head_start.h"
#include "strategy/memory_ledger.h"
#include "strategy/runner.h"
#include "strategy/step_limit.h"

namespace localsmt::engine {
namespace {

// Work for each unit of share in a slice; the first is well under a millisecond, and the last a tenth of a second.
constexpr std::int64_t kFirstSlice = 10'000;
constexpr std::int64_t kLastSlice = 5'000'000;
// After a shorter slice, asking for the resident memory would cost much of the slice.
constexpr std::int64_t kMeasuredSlice = 100'000;
// What starting a strategy costs, for each unit of the formula's size.
constexpr std::int64_t kStartWork = 100;
// Far from the seeds that users give to other runs.
constexpr std::uint64_t kSeedStride = 0x9E3779B97F4A7C15;

enum class Status : std::uint8_t { kWaiting, kRunning, kGivingWay, kRetired };

struct Team final : SpentSearches {
  explicit Team(const Formula& formula) : commons(formula) {}

  Commons commons;
  std::deque<Runner> runners;
};

using Shares = std::vector<std::pair<const Strategy*, int>>;

// A strategy whose share is more than one thread's runs several times, with other seeds. So do all, where threads would
// be left over.
std::vector<std::size_t> count_copies(const Shares& suited, std::size_t threads) {
  std::size_t total = 0;
  for (const auto& [strategy, share] : suited) total += static_cast<std::size_t>(share);
  std::vector<std::size_t> copies;
  std::size_t runners = 0;
  for (const auto& [strategy, share] : suited) {
    copies.push_back(strategy->is_seeded ? (static_cast<std::size_t>(share) * threads - 1) / total + 1 : 1);
    runners += copies.back();
  }
  for (std::size_t turn = 0; runners < threads && turn < threads * suited.size(); ++turn) {
    if (!suited[turn % suited.size()].first->is_seeded) continue;
    ++copies[turn % suited.size()];
    ++runners;
  }
  return copies;
}

void recruit(Team& team, const Context& first) {
  const SolveOptions& options = first.options;
  Features features(first.formula);
  features.is_puzzle = first.shapes != nullptr && first.shapes->puzzle;
  features.is_derived = first.shapes != nullptr && first.shapes->derivation;
  features.is_program = first.shapes != nullptr && first.shapes->is_program;
  Shares suited;
  for (const Strategy& strategy : all_strategies()) {
    int share = strategy.preset <= options.preset ? strategy.share(features) : 0;
    const bool leads = share >= kLeadingShare;
    if (options.seeks_refutation) share *= strategy.refutation_factor;
    if (!options.only_strategy.empty()) share = strategy.name == options.only_strategy ? 1 : 0;
    if (share > 0) suited.emplace(leads ? suited.begin() : suited.end(), &strategy, share);
  }
  const std::vector<std::size_t> copies = count_copies(suited, options.threads);
  for (std::size_t copy = 0; copy < options.threads; ++copy) {
    for (std::size_t at = 0; at < suited.size(); ++at) {
      if (copy >= copies[at]) continue;
      // The first strategy often wins alone, so the others must earn what it costs to start them.
      const std::int64_t debt = team.runners.empty() ? 0 : kStartWork * static_cast<std::int64_t>(first.formula.size());
      Context context = first;
      context.seed += copy * kSeedStride;
      const int share = std::max(suited[at].second / static_cast<int>(copies[at]), 1);
      team.runners.emplace_back(*suited[at].first, share, debt, std::move(context));
    }
  }
}

class Schedule {
 public:
  Schedule(Team& team, const Context& context, std::stop_source end, SolveStats& stats)
      : runners_(team.runners),
        options_(context.options),
        end_(std::move(end)),
        stats_(stats),
        // A search needs work in step with the formula before it gets anywhere.
        first_slice_(kFirstSlice + 10 * static_cast<std::int64_t>(context.formula.size())),
        status_(runners_.size(), Status::kWaiting),
        ledger_(options_) {}

  Verdict run() {
    {
      std::vector<std::jthread> helpers;
      try {
        while (helpers.size() + 1 < std::min<std::size_t>(options_.threads, runners_.size()))
          helpers.emplace_back([this] { work(); });
      } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
      }
      work();
    }
    for (const Runner& runner : runners_) report(runner);
    // Slices that were interrupted have not been counted yet.
    stats_.steps = 0;
    for (const StrategyShare& share : stats_.strategies) stats_.steps += share.steps;
    if (verdict_) return std::move(*verdict_);
    if (failure_) std::rethrow_exception(failure_);
    return {{}, reason_};
  }

 private:
  // A thread that finds no runner waiting can leave: runners only get fewer, and each of them has a thread.
  void work() {
    std::unique_lock lock(mutex_);
    try {
      while (const std::optional<std::size_t> next = choose()) run_slice(*next, lock);
    } catch (...) {
      if (!lock) lock.lock();
      if (!failure_) failure_ = std::current_exception();
      end_.request_stop();
    }
  }

  std::optional<std::size_t> choose() {
    if (verdict_) return std::nullopt;
    poll(end_.get_token());
    if (options_.max_steps != 0 && stats_.steps >= options_.max_steps) {
      conclude({{}, GiveUp::kStepBudget});
      return std::nullopt;
    }
    std::optional<std::size_t> lowest;
    for (std::size_t at = 0; at < runners_.size(); ++at) {
      if (status_[at] == Status::kWaiting && (!lowest || runners_[at].standing() < runners_[*lowest].standing()))
        lowest = at;
    }
    return lowest;
  }

  void run_slice(std::size_t at, std::unique_lock<std::mutex>& lock) {
    Runner& runner = runners_[at];
    status_[at] = Status::kRunning;
    const std::int64_t slice = std::max(first_slice_, std::min(runner.standing() / 3, kLastSlice));
    const std::int64_t steps = (steps_left(options_, stats_) - 1) / static_cast<std::int64_t>(options_.threads) + 1;
    const std::uint64_t steps_before = runner.spent().steps;
    lock.unlock();

    const auto touched = [&] { return options_.threads > 1 ? bytes_touched_by_thread() : 0; };
    const std::int64_t touched_before = touched();
    std::optional<Progress> progress;
    try {
      progress = runner.run(slice, steps);
    } catch (const std::bad_alloc&) {
      runner.free();
    }
    Verdict verdict = progress == Progress::kFound ? Verdict{runner.model()} : Verdict{{}, GiveUp::kRefuted};
    verdict.is_of_terms = works_on_terms(runner.name());

    lock.lock();
    stats_.steps += runner.spent().steps - steps_before;
    if (progress == Progress::kFound || progress == Progress::kRefuted) {
      if (!verdict_) stats_.winner = runner.name();
      return conclude(std::move(verdict));
    }
    if (!progress) reason_ = GiveUp::kMemory;
    if (progress != Progress::kPaused || status_[at] == Status::kGivingWay) return retire(at);
    status_[at] = Status::kWaiting;
    if (slice >= kMeasuredSlice) watch_memory(at, touched() - touched_before);
  }

  void watch_memory(std::size_t at, std::int64_t touched) {
    const std::optional<std::size_t> largest = ledger_.book(at, touched);
    // The last strategy may have all the memory there is.
    const auto staying = std::ranges::count_if(status_, [](Status status) { return status <= Status::kRunning; });
    if (!largest || staying == 1 || std::ranges::count(status_, Status::kGivingWay) > 0) return;
    reason_ = GiveUp::kMemory;
    if (status_[*largest] == Status::kWaiting) return retire(*largest);
    status_[*largest] = Status::kGivingWay;
  }

  void retire(std::size_t at) {
    status_[at] = Status::kRetired;
    runners_[at].free();
    ledger_.close(at);
  }

  void conclude(Verdict verdict) {
    if (!verdict_) verdict_ = std::move(verdict);
    end_.request_stop();
  }

  void report(const Runner& runner) {
    const StrategyShare& spent = runner.spent();
    if (spent.seconds == 0) return;
    auto share = std::ranges::find(stats_.strategies, runner.name(), &StrategyShare::name);
    if (share == stats_.strategies.end()) share = stats_.strategies.insert(share, {std::string(runner.name())});
    share->steps += spent.steps;
    share->work += spent.work;
    share->seconds += spent.seconds;
  }

  std::deque<Runner>& runners_;
  const SolveOptions& options_;
  std::stop_source end_;
  SolveStats& stats_;
  std::int64_t first_slice_;

  // Guards the statistics, the runners that wait, and all below.
  std::mutex mutex_;
  std::vector<Status> status_;
  MemoryLedger ledger_;
  std::optional<Verdict> verdict_;
  std::exception_ptr failure_;
  GiveUp reason_ = GiveUp::kExhausted;
};

}  // namespace

Verdict run_schedule(const Formula& formula, const Assignment& start, const SolveOptions& options,
                     const std::stop_token& stop, SolveStats& stats, std::unique_ptr<SpentSearches>& spent,
                     const TermShapes& shapes) {
  std::stop_source end;
  const std::stop_callback forward(stop, [&] { end.request_stop(); });
  auto owned = std::make_unique<Team>(formula);
  Team& team = *owned;
  spent = std::move(owned);
  const Context context{formula, options, options.seed, end.get_token(), team.commons, start, start, &shapes};
  recruit(team, context);
  Verdict verdict = Schedule(team, context, end, stats).run();
  stats.simplify_seconds += team.commons.simplify_seconds();
  return verdict;
}

}  // namespace localsmt::engine
