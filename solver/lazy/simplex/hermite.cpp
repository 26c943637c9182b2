#include "lazy/simplex/hermite.h"

#include <algorithm>

#include "formula/interrupt.h"

namespace localsmt::engine {
namespace {

constexpr std::size_t kMaxBits = 256;

// Changes the variables by unimodular steps, until each plane has one more of them than the one before.
class Triangulation {
 public:
  // With `tracks_sums`, keeps each new variable as a sum of the old ones, and gives up on long numbers.
  Triangulation(std::vector<Plane> planes, bool tracks_sums, std::size_t& work)
      : planes_(std::move(planes)), size_(planes_[0].coefficients.size()), sums_(tracks_sums ? size_ : 0), work_(work) {
    for (std::size_t at = 0; at < sums_.size(); ++at) {
      sums_[at].resize(size_);
      sums_[at][at] = 1;
    }
    work_ += size_ * size_;
  }

  std::vector<Plane>& planes() { return planes_; }
  std::vector<Integer>& sum(std::size_t variable) { return sums_[variable]; }

  // Gives the plane in `row` a positive entry on the diagonal, zeros after it, and before it entries that are smaller
  // and at most zero. False if it depends on the planes before it.
  bool settle(std::size_t row) {
    if (row == size_ || !isolate(row)) return false;
    const std::vector<Integer>& own = planes_[row].coefficients;
    for (std::size_t column = 0; column < row; ++column) subtract(row, column, row, ceil_div(own[column], own[row]));
    return true;
  }

 private:
  // Column `target` less `factor` times column `source`, in the planes from `row` on.
  void subtract(std::size_t row, std::size_t target, std::size_t source, const Integer& factor) {
    if (factor == 0) return;
    for (std::size_t at = row; at < planes_.size(); ++at) {
      std::vector<Integer>& own = planes_[at].coefficients;
      if (own[source].sign() != 0) own[target] -= factor * own[source];
    }
    for (std::size_t at = 0; at < sums_.size(); ++at) {
      if (sums_[target][at].sign() != 0) sums_[source][at] += factor * sums_[target][at];
    }
    work_ += (planes_.size() - row + size_) * (factor.is_small() ? 2 : 30);
  }

  // Euclid's algorithm on the row's entries from the diagonal on, which leaves their divisor there.
  bool isolate(std::size_t row) {
    std::vector<Integer>& own = planes_[row].coefficients;
    for (bool is_alone = false; !is_alone;) {
      std::optional<std::size_t> least;
      for (std::size_t at = row; at < size_; ++at) {
        if (!sums_.empty() && own[at].bit_length() > kMaxBits) return false;
        if (own[at] != 0 && (!least || abs(own[at]) < abs(own[*least]))) least = at;
      }
      if (!least) return false;
      for (std::size_t at = row; at < planes_.size(); ++at)
        std::swap(planes_[at].coefficients[row], planes_[at].coefficients[*least]);
      if (!sums_.empty()) std::swap(sums_[row], sums_[*least]);
      is_alone = true;
      for (std::size_t at = row + 1; at < size_; ++at) {
        if (own[at] != 0) subtract(row, at, row, floor_div(2 * own[at] + own[row], 2 * own[row]));
        is_alone &= own[at] == 0;
      }
      work_ += 6 * size_;
    }
    if (own[row] < 0) {
      for (std::size_t at = row; at < planes_.size(); ++at) planes_[at].coefficients[row] *= -1;
      for (std::size_t at = 0; at < sums_.size(); ++at) sums_[row][at] *= -1;
    }
    return true;
  }

  std::vector<Plane> planes_;
  std::size_t size_;
  std::vector<std::vector<Integer>> sums_;
  std::size_t& work_;
};

}  // namespace

std::optional<Plane> find_lattice_gap(std::vector<Plane> planes, std::size_t& work) {
  if (planes.empty()) return std::nullopt;
  Triangulation form(std::move(planes), true, work);
  std::vector<Integer> values;
  for (std::size_t row = 0; row < form.planes().size() && form.settle(row); ++row) {
    const std::vector<Integer>& own = form.planes()[row].coefficients;
    Integer rest = form.planes()[row].value;
    for (std::size_t column = 0; column < row; ++column) rest -= own[column] * values[column];
    // The sum is a positive mix of the planes, so the branch above it fails at once.
    if (rest % own[row] != 0) return Plane{std::move(form.sum(row)), floor_div(rest, own[row])};
    values.push_back(rest / own[row]);
  }
  return std::nullopt;
}

std::vector<std::vector<Integer>> triangular_basis(std::vector<Plane> planes, const std::stop_token& stop) {
  std::size_t count = planes.size();
  const std::size_t size = planes[0].coefficients.size();
  // The old variables go through the same steps as the planes.
  for (std::size_t at = 0; at < size; ++at)
    planes.emplace_back(Plane{std::vector<Integer>(size), 0}).coefficients[at] = 1;
  std::size_t work = 0;
  Triangulation form(std::move(planes), false, work);
  for (std::size_t row = 0; row < count;) {
    poll(stop);
    if (form.settle(row)) {
      ++row;
    } else {
      form.planes().erase(form.planes().begin() + static_cast<std::ptrdiff_t>(row));
      --count;
    }
  }
  std::vector<std::vector<Integer>> basis;
  for (std::size_t at = 0; at < size; ++at) basis.push_back(std::move(form.planes()[count + at].coefficients));
  return basis;
}

}  // namespace localsmt::engine
