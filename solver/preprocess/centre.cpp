// Newton's method on the logarithmic barrier. Below a small slack the barrier goes on as a parabola, so the start need
// not be feasible.
#include "preprocess/centre.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/interrupt.h"

namespace localsmt::engine {
namespace {

constexpr double kKnee = 0.25;
constexpr int kMaxIterations = 150;
constexpr double kMaxOperations = 4e8;

using Vector = std::vector<double>;

double barrier_slope(double slack) { return slack > kKnee ? -1 / slack : (slack - 2 * kKnee) / (kKnee * kKnee); }

double dot(const Vector& a, const Vector& b, std::size_t count) {
  return std::inner_product(a.begin(), a.begin() + static_cast<std::ptrdiff_t>(count), b.begin(), 0.0);
}

// Solves `matrix * x = right` by Cholesky's method, from the lower triangle of a positive definite matrix.
Vector solve(std::vector<Vector>& matrix, Vector right) {
  const std::size_t size = right.size();
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      const double rest = matrix[row][column] - dot(matrix[row], matrix[column], column);
      matrix[row][column] =
          column < row ? rest / matrix[column][column] : std::sqrt(std::max(rest, 1e-15 * matrix[row][row]));
    }
    right[row] = (right[row] - dot(matrix[row], right, row)) / matrix[row][row];
  }
  for (std::size_t row = size; row-- > 0;) {
    right[row] /= matrix[row][row];
    for (std::size_t column = 0; column < row; ++column) right[column] -= matrix[row][column] * right[row];
  }
  return right;
}

// The multiple of `direction` at which the objective is least, by bisection on its derivative.
double step_length(const std::vector<HalfSpace>& spaces, const Vector& point, const Vector& direction, double pull) {
  Vector slacks;
  Vector rates;
  for (const HalfSpace& space : spaces) {
    slacks.push_back(space.slack(point));
    rates.push_back(-dot(space.coefficients, direction, point.size()));
  }
  const double outward = pull * dot(point, direction, point.size());
  const double curvature = pull * dot(direction, direction, point.size());
  double low = 0;
  double high = 16;
  for (int round = 0; round < 30; ++round) {
    const double length = (low + high) / 2;
    double derivative = outward + length * curvature;
    for (std::size_t at = 0; at < spaces.size(); ++at)
      derivative += rates[at] * barrier_slope(slacks[at] + length * rates[at]);
    (derivative < 0 ? low : high) = length;
  }
  return high;
}

}  // namespace

double HalfSpace::slack(const std::vector<double>& point) const {
  return bound - dot(coefficients, point, point.size());
}

std::vector<double> analytic_centre(const std::vector<HalfSpace>& spaces, std::size_t dimension, double reach,
                                    const std::stop_token& stop) {
  const double pull = 1 / (reach * reach);
  const auto operations = static_cast<double>((spaces.size() + dimension) * dimension * dimension) / 2;
  Vector point(dimension);
  for (int iteration = 0; iteration < kMaxIterations && iteration * operations < kMaxOperations; ++iteration) {
    poll(stop);
    std::vector<Vector> hessian(dimension, Vector(dimension));
    Vector descent(dimension);
    for (std::size_t at = 0; at < dimension; ++at) {
      hessian[at][at] = pull;
      descent[at] = -pull * point[at];
    }
    for (const HalfSpace& space : spaces) {
      const double slack = space.slack(point);
      const double weight = 1 / std::pow(std::max(slack, kKnee), 2);
      for (std::size_t row = 0; row < dimension; ++row) {
        const double own = space.coefficients[row];
        if (own == 0) continue;
        descent[row] += own * barrier_slope(slack);
        for (std::size_t column = 0; column <= row; ++column)
          hessian[row][column] += weight * own * space.coefficients[column];
      }
    }
    const Vector direction = solve(hessian, descent);
    if (!(dot(direction, descent, dimension) > 1e-4)) break;
    const double length = step_length(spaces, point, direction, pull);
    for (std::size_t at = 0; at < dimension; ++at) point[at] += length * direction[at];
  }
  return point;
}

}  // namespace localsmt::engine
