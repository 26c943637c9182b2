#include "strategy/commons.h"

#include "preprocess/passes.h"
#include "strategy/stopwatch.h"

namespace localsmt::engine {

std::shared_ptr<const Reduced> Commons::for_local_search(bool probes, const std::stop_token& stop) {
  const std::scoped_lock lock(reduced_mutex_);
  if (!reduced_) {
    const Stopwatch watch(simplify_seconds_);
    reduced_ = std::make_shared<const Reduced>(formula_, probes ? probe_and_simplify : simplify_for_local_search, stop);
  }
  return reduced_;
}

std::shared_ptr<const Reduced> Commons::on_lattice(const std::stop_token& stop) {
  const std::scoped_lock lock(lattice_mutex_);
  if (!lattice_) lattice_ = std::make_shared<const Reduced>(formula_, simplify_to_lattice, stop);
  return lattice_;
}

void Commons::set_hint(Assignment values) {
  const std::scoped_lock lock(hint_mutex_);
  hint_ = std::move(values);
  ++hint_version_;
}

void Commons::fetch_hint(Assignment& values, std::uint64_t& version) const {
  const std::scoped_lock lock(hint_mutex_);
  if (std::exchange(version, hint_version_) != hint_version_) values = hint_;
}

}  // namespace localsmt::engine
