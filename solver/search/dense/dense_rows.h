// A conjunction of linear inequalities with few zeros, as a matrix of floats that vector instructions can run down.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "search/dense/kernels.h"
#include "search/layout.h"

namespace localsmt::engine {

class DenseRows {
 public:
  // Nothing unless the formula is of that kind. The layout outlives the rows.
  static std::unique_ptr<DenseRows> make(const Layout<Word>& layout);
  explicit DenseRows(const Layout<Word>& layout);

  // Takes over the state of the search; `weight_of(clause)` is a clause's weight.
  template <class WeightOf>
  void refresh(const Table<AtomId, Word>& slacks, WeightOf weight_of) {
    Word largest = 0;
    Word total_weight = 0;
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const Row& row = rows_[at];
      const Word excess = row.is_greater ? 1 - slacks[row.atom] : slacks[row.atom];
      largest = std::max(largest, magnitude(excess));
      excesses_[at] = static_cast<float>(excess);
      far_excesses_[at] = to_double(excess);
      total_weight += weights_[at] = weight_of(make_id<ClauseId>(at));
      rewards_[at] = row.is_long ? weights_[at] : 0;
    }
    largest_excess_ = largest;
    total_weight_ = total_weight;
    room_ = total_weight < kMaxTotalWeight ? kMaxExcess - largest : 0;
  }

  Word largest_excess() const { return largest_excess_; }
  // Nothing where floats could not follow the move exactly.
  std::optional<DenseColumn> column(VarId var, Word delta) const {
    if (magnitude(delta) >= kMaxExcess || magnitude(delta) * largest_rates_[var] >= room_) return std::nullopt;
    return column(var);
  }

  ColumnGain gain(const DenseColumn& column, Word delta) const {
    return kernels_.gain(column, static_cast<float>(delta));
  }
  // Nothing where doubles could not follow the move exactly.
  std::optional<FarGain> far_gain(VarId var, Word delta) const {
    const double reach = to_double(magnitude(delta)) * to_double(largest_rates_[var]) + to_double(largest_excess_);
    if (reach * to_double(total_weight_) >= 0x1p52) return std::nullopt;
    return kernels_.far_gain(column(var), far_excesses_.data(), to_double(delta));
  }
  // Valid until the next call.
  Crossings crossings(const DenseColumn& column, Word delta, std::int32_t allowed) {
    Crossings found{offsets_.data(), changes_.data()};
    kernels_.find_crossings(column, static_cast<float>(delta), allowed, found);
    return found;
  }

 private:
  struct Row {
    AtomId atom;
    bool is_greater;
    bool is_long;
  };

  DenseColumn column(VarId var) const {
    const std::size_t size = excesses_.size();
    return {size, rates_.data() + index(var) * size, excesses_.data(), weights_.data(), rewards_.data()};
  }

  Kernels kernels_ = supported_kernels().front();
  std::vector<Row> rows_;
  // Column by column.
  std::vector<float> rates_;
  Table<VarId, Word> largest_rates_;
  std::vector<float> excesses_;
  std::vector<double> far_excesses_;
  std::vector<std::int32_t> weights_;
  std::vector<std::int32_t> rewards_;
  std::vector<std::int32_t> offsets_;
  std::vector<std::int32_t> changes_;
  Word largest_excess_ = 0;
  Word total_weight_ = 0;
  // How far an excess may move.
  Word room_ = 0;
};

}  // namespace localsmt::engine
