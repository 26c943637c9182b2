// Pseudo-Boolean constraints, propagated as they are: each counts the room that its true claims leave.
#pragma once

#include <vector>

#include "lazy/cdcl.h"

namespace localsmt::engine {

class KnapsackTheory final : public Theory {
 public:
  struct Item {
    Claim claim;
    std::int64_t weight;
  };

  explicit KnapsackTheory(Cdcl& solver) : solver_(solver) {}

  // While `condition` is true, the true items weigh at most `capacity`. Weights are positive. Before the search only.
  void add(Claim condition, std::vector<Item> items, std::int64_t capacity);

  Check check(std::span<const Claim> trail, std::vector<Claim>& reasons) override;
  void backtrack(std::size_t trail_size) override;
  void explain(Claim claim, std::vector<Claim>& reasons) override;

 private:
  enum class SackId : std::uint32_t {};
  struct Sack {
    std::int64_t room;
    std::int64_t capacity;
    // The heaviest first.
    std::vector<Item> items;
  };
  struct Place {
    SackId sack;
    std::int64_t weight;
  };

  // The heaviest claims, true before `position`, that exceed `capacity` together.
  void overweight(const Sack& sack, std::int64_t capacity, std::size_t position, std::vector<Claim>& reasons) const;

  Cdcl& solver_;
  Table<SackId, Sack> sacks_;
  Table<Claim, std::vector<Place>> places_;
  Table<Claim, Place> excluded_by_;
  // The trail's claims, as far as they have been counted.
  std::vector<Claim> counted_;
};

}  // namespace localsmt::engine
