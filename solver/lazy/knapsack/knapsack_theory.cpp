#include "lazy/knapsack/knapsack_theory.h"

#include <algorithm>

namespace localsmt::engine {

void KnapsackTheory::add(Claim condition, std::vector<Item> items, std::int64_t capacity) {
  std::int64_t total = 0;
  for (const Item& item : items) total += item.weight;
  if (total <= capacity) return;
  if (capacity < 0) return solver_.add_clause({~condition});
  // The condition is one more item, so heavy that without it everything fits.
  items.push_back({condition, total - capacity});
  std::ranges::stable_sort(items, std::greater(), &Item::weight);
  for (const Item& item : items) {
    if (index(item.claim) >= places_.size()) places_.resize(index(item.claim) + 1);
    places_[item.claim].push_back({make_id<SackId>(sacks_.size()), item.weight});
  }
  excluded_by_.resize(places_.size());
  sacks_.push_back({total, total, std::move(items)});
}

void KnapsackTheory::overweight(const Sack& sack, std::int64_t capacity, std::size_t position,
                                std::vector<Claim>& reasons) const {
  solver_.add_work(sack.items.size());
  for (const Item& item : sack.items) {
    if (!solver_.is_true(item.claim) || solver_.trail_position(item.claim) >= position) continue;
    reasons.push_back(item.claim);
    if ((capacity -= item.weight) < 0) return;
  }
}

Theory::Check KnapsackTheory::check(std::span<const Claim> trail, std::vector<Claim>& reasons) {
  while (counted_.size() < trail.size()) {
    const Claim claim = counted_.emplace_back(trail[counted_.size()]);
    if (index(claim) >= places_.size()) continue;
    for (const Place& place : places_[claim]) sacks_[place.sack].room -= place.weight;
    solver_.add_work(2 + 5 * places_[claim].size());
    for (const Place& place : places_[claim]) {
      const Sack& sack = sacks_[place.sack];
      if (sack.room < 0) {
        overweight(sack, sack.capacity, trail.size(), reasons);
        return Check::kConflict;
      }
      for (const Item& item : sack.items) {
        if (item.weight <= sack.room) break;
        solver_.add_work(1);
        if (!solver_.is_open(item.claim)) continue;
        excluded_by_[item.claim] = {place.sack, item.weight};
        solver_.imply(~item.claim, *this);
      }
    }
  }
  return Check::kConsistent;
}

void KnapsackTheory::backtrack(std::size_t trail_size) {
  for (; counted_.size() > trail_size; counted_.pop_back()) {
    if (index(counted_.back()) >= places_.size()) continue;
    for (const Place& place : places_[counted_.back()]) sacks_[place.sack].room += place.weight;
  }
}

void KnapsackTheory::explain(Claim claim, std::vector<Claim>& reasons) {
  const Place& place = excluded_by_[~claim];
  overweight(sacks_[place.sack], sacks_[place.sack].capacity - place.weight, solver_.trail_position(claim), reasons);
}

}  // namespace localsmt::engine
