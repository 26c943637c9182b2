// What the searches of one formula share. Any thread may use it.
#pragma once

#include <memory>
#include <mutex>

#include "formula/proved_bounds.h"
#include "strategy/reduced.h"

namespace localsmt::engine {

class Commons {
 public:
  explicit Commons(const Formula& formula) : formula_(formula) {}

  // The formula as local search likes it, made when first asked for.
  std::shared_ptr<const Reduced> for_local_search(bool probes, const std::stop_token& stop);
  // The same in the variables of a reduced lattice basis.
  std::shared_ptr<const Reduced> on_lattice(const std::stop_token& stop);
  // The time that the first took; for when the searches have ended.
  double simplify_seconds() const { return simplify_seconds_; }

  // The assignment of local search that complete searches lean towards.
  void set_hint(Assignment values);
  // Copies the hint, if it is newer than `version`.
  void fetch_hint(Assignment& values, std::uint64_t& version) const;

  ProvedBounds& bounds() { return bounds_; }

 private:
  const Formula& formula_;
  std::mutex reduced_mutex_;
  std::shared_ptr<const Reduced> reduced_;
  double simplify_seconds_ = 0;
  std::mutex lattice_mutex_;
  std::shared_ptr<const Reduced> lattice_;
  mutable std::mutex hint_mutex_;
  Assignment hint_;
  std::uint64_t hint_version_ = 0;
  ProvedBounds bounds_;
};

}  // namespace localsmt::engine
