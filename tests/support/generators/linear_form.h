// An affine function of a program's variables. As a constraint it stands for `form <= 0`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace localsmt::generators {

using Values = std::vector<std::int64_t>;

struct LinearForm {
  Values coefficients;
  std::int64_t constant = 0;

  std::int64_t at(const Values& point) const {
    return std::inner_product(coefficients.begin(), coefficients.end(), point.begin(), constant);
  }

  std::size_t variable_count() const {
    return coefficients.size() - static_cast<std::size_t>(std::count(coefficients.begin(), coefficients.end(), 0));
  }

  LinearForm plus(std::int64_t factor, const LinearForm& other) const {
    LinearForm result = *this;
    for (std::size_t index = 0; index < coefficients.size(); ++index) {
      result.coefficients[index] += factor * other.coefficients[index];
    }
    result.constant += factor * other.constant;
    return result;
  }

  // This function of the state after an update, as a function of the state before it.
  LinearForm after(const std::vector<LinearForm>& update) const {
    LinearForm result{Values(coefficients.size()), constant};
    for (std::size_t index = 0; index < update.size(); ++index) {
      if (coefficients[index] != 0) result = result.plus(coefficients[index], update[index]);
    }
    return result;
  }
};

}  // namespace localsmt::generators
