#include "strategy/restarting.h"

#include "formula/luby.h"
#include "formula/random.h"

namespace localsmt::engine {
namespace {

class RestartingSearcher final : public Searcher {
 public:
  RestartingSearcher(std::int64_t unit, std::uint64_t seed,
                     std::function<std::unique_ptr<Searcher>(std::uint64_t)> make)
      : unit_(unit), seeds_(seed), make_(std::move(make)) {}

  Progress run(Budget& budget) override {
    while (budget.remains()) {
      if (allowance_ <= 0) {
        ++starts_;
        allowance_ = unit_ * luby(starts_);
        inner_.reset();
        inner_ = make_(seeds_.next());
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
  Random seeds_;
  std::function<std::unique_ptr<Searcher>(std::uint64_t)> make_;
  std::unique_ptr<Searcher> inner_;
  std::int64_t starts_ = 0;
  std::int64_t allowance_ = 0;
};

}  // namespace

std::unique_ptr<Searcher> search_afresh(std::int64_t unit, std::uint64_t seed,
                                        std::function<std::unique_ptr<Searcher>(std::uint64_t)> make) {
  return std::make_unique<RestartingSearcher>(unit, seed, std::move(make));
}

}  // namespace localsmt::engine
