#include "strategy/restarting.h"

#include "formula/luby.h"
#include "formula/random.h"

namespace localsmt::engine {
namespace {

class RestartingSearcher final : public Searcher {
 public:
  RestartingSearcher(std::int64_t unit, std::size_t kinds, std::uint64_t seed, MakeSearch make)
      : unit_(unit), kinds_(kinds), seeds_(seed), make_(std::move(make)) {}

  Progress run(Budget& budget) override {
    while (budget.remains()) {
      if (allowance_ <= 0) {
        allowance_ = unit_ * static_cast<std::int64_t>(luby(starts_ / kinds_ + 1));
        inner_.reset();
        inner_ = make_(starts_++ % kinds_, seeds_.next());
      }
      Budget own{std::min(budget.work, allowance_), budget.steps, budget.stop};
      const std::int64_t granted = own.work;
      const Progress progress = inner_->run(own);
      allowance_ -= granted - own.work;
      budget.work -= granted - own.work;
      budget.steps = own.steps;
      if (progress != Progress::kPaused) return progress;
    }
    return Progress::kPaused;
  }

  Assignment assignment() const override { return inner_ ? inner_->assignment() : Assignment(); }

 private:
  std::int64_t unit_;
  std::size_t kinds_;
  Random seeds_;
  MakeSearch make_;
  std::unique_ptr<Searcher> inner_;
  std::size_t starts_ = 0;
  std::int64_t allowance_ = 0;
};

}  // namespace

std::unique_ptr<Searcher> search_afresh(std::int64_t unit, std::size_t kinds, std::uint64_t seed, MakeSearch make) {
  return std::make_unique<RestartingSearcher>(unit, kinds, seed, std::move(make));
}

}  // namespace localsmt::engine
