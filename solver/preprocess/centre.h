// A point deep inside a polyhedron, in floating point: a guide, on which no answer rests.
#pragma once

#include <stop_token>
#include <vector>

namespace localsmt::engine {

// `coefficients . x <= bound`.
struct HalfSpace {
  std::vector<double> coefficients;
  double bound = 0;

  double slack(const std::vector<double>& point) const;
};

// Near the analytic centre, which maximizes the product of the slacks. In directions that nothing bounds, the point
// stays within about `reach` of the origin.
std::vector<double> analytic_centre(const std::vector<HalfSpace>& spaces, std::size_t dimension, double reach,
                                    const std::stop_token& stop);

}  // namespace localsmt::engine
