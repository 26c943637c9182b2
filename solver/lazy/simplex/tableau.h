// A sparse simplex tableau in exact integers. Every bound is an integer, so the non-basic columns always hold integers
// and a basic one is a numerator over its row's denominator: no rational arithmetic is needed.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "lazy/bound_theory.h"

namespace localsmt::engine {

class Tableau {
 public:
  struct Entry {
    Integer coefficient;
    Column column{};
    // Of the matching Use.
    std::uint32_t position = 0;
  };
  // denominator * basic = the sum of the entries, which comes to `numerator`.
  struct Row {
    std::vector<Entry> entries;
    Integer denominator = 1;
    Integer numerator;
  };
  struct Use {
    Column basic;
    std::uint32_t position;
  };

  // A non-basic column.
  Column add_column(Integer value);
  bool is_basic(Column column) const { return columns_[column].is_basic; }
  const Row& row(Column basic) const { return columns_[basic].row; }
  // The rows in which a non-basic column stands.
  std::span<const Use> uses(Column column) const { return columns_[column].uses; }
  const Integer& coefficient(const Use& use) const { return row(use.basic).entries[use.position].coefficient; }
  const Integer& numerator(Column column) const { return row(column).numerator; }
  const Integer& denominator(Column column) const { return row(column).denominator; }
  // The sign of the column's value less `bound`.
  int compare(Column column, const Integer& bound) const {
    const Row& own = row(column);
    const auto order = own.denominator == 1 ? own.numerator <=> bound : own.numerator <=> bound * own.denominator;
    return std::is_gt(order) - std::is_lt(order);
  }

  // Gives a row to a column that stands nowhere, and takes it away again.
  void define(Column column, std::span<const ColumnTerm> terms);
  void drop_row(Column basic);
  void shift(Column column, const Integer& delta);
  // Swaps a basic column, which goes to `value`, with the one at `position` in its row.
  void pivot(Column leaving, std::uint32_t position, const Integer& value);

  std::size_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Data {
    // A non-basic column has no entries, and its value as the numerator.
    Row row;
    std::vector<Use> uses;
    bool is_basic = false;
    // While rows are combined: 1 + its position in the target row.
    std::uint32_t mark = 0;
  };

  void append(Column basic, Column column, Integer coefficient);
  void remove(Column basic, std::uint32_t position);
  void substitute(Column basic, std::uint32_t position);
  void reduce(Row& own);

  Table<Column, Data> columns_;
  std::size_t work_ = 0;
};

}  // namespace localsmt::engine
