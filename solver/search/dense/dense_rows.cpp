#include "search/dense/dense_rows.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// A lane costs under a tenth of what the loop over occurrences spends on one.
constexpr std::size_t kMaxCellsPerOccurrence = 8;
constexpr std::size_t kLeastRows = 8;

}  // namespace

std::unique_ptr<DenseRows> DenseRows::make(const Layout<Word>& layout) {
  const std::size_t rows = layout.literals.size();
  const auto occurrences = layout.occurrences.items();
  const auto fits = [](const Occurrence<Word>& own) {
    return (own.form == Form::kLessEqual || own.form == Form::kGreater) && magnitude(own.slope) < kMaxExcess;
  };
  if (rows < kLeastRows || layout.literals.items().size() != rows || layout.formula.products().size() != 0 ||
      rows * layout.kinds.size() > kMaxCellsPerOccurrence * occurrences.size() ||
      !std::ranges::all_of(occurrences, fits))
    return nullptr;
  return std::make_unique<DenseRows>(layout);
}

DenseRows::DenseRows(const Layout<Word>& layout) : largest_rates_(layout.kinds.size()) {
  for (const ClauseLiteral& literal : layout.literals.items())
    rows_.push_back({literal.atom, literal.form == Form::kGreater, layout.members[literal.atom].size() > 2});
  const std::size_t size = (rows_.size() + kRowPadding - 1) / kRowPadding * kRowPadding;
  excesses_.resize(size);
  far_excesses_.resize(size);
  for (auto* integers : {&weights_, &rewards_, &offsets_, &changes_}) integers->resize(size);
  rates_.resize(size * layout.kinds.size());
  for (const VarId var : layout.kinds.ids()) {
    for (const Occurrence<Word>& own : layout.occurrences[var]) {
      rates_[index(var) * size + index(own.clause)] =
          static_cast<float>(own.form == Form::kGreater ? -own.slope : own.slope);
      largest_rates_[var] = std::max(largest_rates_[var], magnitude(own.slope));
    }
  }
}

}  // namespace localsmt::engine
