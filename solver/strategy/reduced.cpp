#include "strategy/reduced.h"

namespace localsmt::engine {
namespace {

class ReducedSearcher final : public Searcher {
 public:
  ReducedSearcher(std::shared_ptr<const Reduced> reduced, std::unique_ptr<Searcher> inner)
      : reduced_(std::move(reduced)), inner_(std::move(inner)) {}

  Progress run(Budget& budget) override {
    if (inner_) return inner_->run(budget);
    return reduced_->formula().is_refuted() ? Progress::kRefuted : Progress::kFound;
  }

  Assignment assignment() const override {
    const Assignment values = inner_ ? inner_->assignment() : Assignment();
    return values.size() == reduced_->formula().variable_count() ? reduced_->restore(values) : Assignment();
  }

 private:
  std::shared_ptr<const Reduced> reduced_;
  // Absent where simplification left nothing to search.
  std::unique_ptr<Searcher> inner_;
};

class LateSearcher final : public Searcher {
 public:
  LateSearcher(std::int64_t work, std::function<std::unique_ptr<Searcher>()> make)
      : owed_(work), make_(std::move(make)) {}

  Progress run(Budget& budget) override {
    if (!inner_) {
      owed_ -= std::exchange(budget.work, 0);
      if (owed_ > 0) return Progress::kPaused;
      inner_ = make_();
    }
    return inner_ ? inner_->run(budget) : Progress::kExhausted;
  }

  Assignment assignment() const override { return inner_ ? inner_->assignment() : Assignment(); }

 private:
  std::int64_t owed_;
  std::function<std::unique_ptr<Searcher>()> make_;
  std::unique_ptr<Searcher> inner_;
};

}  // namespace

std::unique_ptr<Searcher> search_later(std::int64_t work, std::function<std::unique_ptr<Searcher>()> make) {
  return std::make_unique<LateSearcher>(work, std::move(make));
}

Reduced::Reduced(const Formula& original, void (*simplify)(Workspace&), const std::stop_token& stop)
    : original_variables_(original.variable_count()), workspace_(original, stop) {
  simplify(workspace_);
  workspace_.forget_occurrences();
  part_ = compact(workspace_.formula(), stop);
}

Assignment Reduced::restore(const Assignment& values) const {
  Assignment whole = smallest_assignment(workspace_.formula());
  part_.copy_back(values, whole);
  workspace_.undo(whole);
  whole.resize(original_variables_);
  return whole;
}

std::unique_ptr<Searcher> search_reduced(std::shared_ptr<const Reduced> reduced,
                                         const std::function<std::unique_ptr<Searcher>(const Formula&)>& make) {
  const Formula& formula = reduced->formula();
  const bool is_decided = formula.is_refuted() || formula.clauses().size() == 0;
  std::unique_ptr<Searcher> inner = is_decided ? nullptr : make(formula);
  if (!is_decided && !inner) return nullptr;
  return std::make_unique<ReducedSearcher>(std::move(reduced), std::move(inner));
}

}  // namespace localsmt::engine
