// N queens as in queens_bench: one variable a row, measured from a reference variable, and only disequalities.
#include <fmt/format.h>

#include <algorithm>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

// The classical construction: even columns, then odd ones, mended where the side is 2 or 3 modulo 6.
std::vector<std::int64_t> place_queens(std::size_t side) {
  std::vector<std::int64_t> even;
  std::vector<std::int64_t> odd;
  for (std::size_t column = 1; column <= side; ++column) {
    (column % 2 == 0 ? even : odd).push_back(static_cast<std::int64_t>(column) - 1);
  }
  if (side % 6 == 2) {
    std::swap(odd[0], odd[1]);
    std::rotate(odd.begin() + 2, odd.begin() + 3, odd.end());
  } else if (side % 6 == 3) {
    std::rotate(even.begin(), even.begin() + 1, even.end());
    std::rotate(odd.begin(), odd.begin() + 2, odd.end());
  }
  even.insert(even.end(), odd.begin(), odd.end());
  return even;
}

}  // namespace

Instance queens(std::size_t size, Random& random) {
  Instance instance;
  Terms rows;
  for (const std::int64_t column : place_queens(size)) {
    rows.push_back(instance.integer(fmt::format("row{}", rows.size()), column));
  }
  const Term origin = instance.integer("origin", 0);

  Terms constraints;
  for (std::size_t row = 0; row < size; ++row) {
    constraints.push_back(difference(">=", rows[row], origin, 0));
    constraints.push_back(difference("<", rows[row], origin, static_cast<std::int64_t>(size)));
    for (std::size_t above = 0; above < row; ++above) {
      const auto distance = static_cast<std::int64_t>(row - above);
      constraints.push_back(literal(difference("=", rows[above], rows[row], distance), false));
      constraints.push_back(literal(difference("=", rows[above], rows[row], -distance), false));
    }
  }
  constraints.push_back(call("distinct", rows));
  // There is one puzzle of each size, so the seed can only change the order.
  random.shuffle(constraints);
  instance.require(all_of(constraints));
  return instance;
}

}  // namespace localsmt::generators
