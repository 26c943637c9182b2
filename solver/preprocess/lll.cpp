#include "preprocess/lll.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/interrupt.h"

namespace localsmt::engine {
namespace {

constexpr double kLovasz = 0.99;
// Two such factors cannot overflow.
constexpr std::int64_t kMaxEntry = std::int64_t{1} << 30;
constexpr std::int64_t kMaxWork = 200'000'000;

class Reducer {
 public:
  Reducer(const std::vector<std::vector<double>>& vectors, const std::vector<double>& target)
      : count_(vectors.size()),
        transform_(count_ + 1, std::vector<std::int64_t>(count_)),
        mu_(count_ + 1, std::vector<double>(count_)),
        norms_(count_) {
    std::vector<std::vector<double>> orthogonal = vectors;
    for (std::size_t k = 0; k < count_; ++k) {
      transform_[k][k] = 1;
      std::vector<double>& own = orthogonal[k];
      for (std::size_t j = 0; j < k; ++j) {
        mu_[k][j] = std::inner_product(own.begin(), own.end(), orthogonal[j].begin(), 0.0) / norms_[j];
        for (std::size_t at = 0; at < own.size(); ++at) own[at] -= mu_[k][j] * orthogonal[j][at];
      }
      norms_[k] = std::max(std::inner_product(own.begin(), own.end(), own.begin(), 0.0), 1e-30);
    }
    // The last row is the target less a lattice point, which each reduction of that row brings nearer.
    for (std::size_t k = 0; k < count_; ++k) {
      const double whole = std::abs(target[k]) < 1e15 ? std::round(target[k]) : 0;
      rounded_.push_back(static_cast<std::int64_t>(whole));
      for (std::size_t j = 0; j <= k; ++j) mu_[count_][j] += (target[k] - whole) * (j < k ? mu_[k][j] : 1);
    }
  }

  ReducedBasis run(const std::stop_token& stop) {
    for (std::size_t k = 1; k < count_ && work_ < kMaxWork;) {
      poll(stop);
      shorten(k, k - 1);
      if (norms_[k] < (kLovasz - mu_[k][k - 1] * mu_[k][k - 1]) * norms_[k - 1]) {
        swap_with_previous(k);
        k = std::max<std::size_t>(k - 1, 1);
      } else {
        for (std::size_t j = k - 1; j-- > 0;) shorten(k, j);
        ++k;
      }
      work_ += static_cast<std::int64_t>(count_);
    }
    for (std::size_t j = count_; j-- > 0;) shorten(count_, j);
    for (std::size_t at = 0; at < count_; ++at) rounded_[at] -= transform_[count_][at];
    transform_.pop_back();
    return {std::move(transform_), std::move(rounded_)};
  }

 private:
  void shorten(std::size_t k, std::size_t j) {
    const double times = std::round(mu_[k][j]);
    if (!(std::abs(mu_[k][j]) > 0.51 && std::abs(times) < kMaxEntry)) return;
    const auto whole = static_cast<std::int64_t>(times);
    for (std::size_t at = 0; at < count_; ++at) {
      if (std::abs(transform_[k][at] - whole * transform_[j][at]) > kMaxEntry) return;
    }
    for (std::size_t at = 0; at < count_; ++at) transform_[k][at] -= whole * transform_[j][at];
    for (std::size_t at = 0; at < j; ++at) mu_[k][at] -= times * mu_[j][at];
    mu_[k][j] -= times;
    work_ += static_cast<std::int64_t>(2 * count_);
  }

  void swap_with_previous(std::size_t k) {
    const double mu = mu_[k][k - 1];
    const double norm = norms_[k] + mu * mu * norms_[k - 1];
    std::swap(transform_[k], transform_[k - 1]);
    std::swap(mu_[k], mu_[k - 1]);
    mu_[k][k - 1] = mu * norms_[k - 1] / norm;
    norms_[k] *= norms_[k - 1] / norm;
    norms_[k - 1] = norm;
    for (std::size_t later = k + 1; later <= count_; ++later) {
      const double old = mu_[later][k];
      mu_[later][k] = mu_[later][k - 1] - mu * old;
      mu_[later][k - 1] = old + mu_[k][k - 1] * mu_[later][k];
    }
  }

  std::size_t count_;
  std::vector<std::vector<std::int64_t>> transform_;
  // The Gram-Schmidt coefficients, and the squared lengths of the orthogonalized vectors.
  std::vector<std::vector<double>> mu_;
  std::vector<double> norms_;
  std::vector<std::int64_t> rounded_;
  std::int64_t work_ = 0;
};

}  // namespace

ReducedBasis reduce_basis(const std::vector<std::vector<double>>& vectors, const std::vector<double>& target,
                          const std::stop_token& stop) {
  return Reducer(vectors, target).run(stop);
}

}  // namespace localsmt::engine
