// What flipping each Boolean variable would gain, by its atom.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formula/ids.h"

namespace localsmt::engine {

class FlipScores {
 public:
  void reset(std::size_t atoms) {
    scores_.assign(atoms, 0);
    is_listed_.assign(lists_ ? atoms : 0, 0);
    gainful_.clear();
    gainful_.reserve(is_listed_.size());
  }
  // From the next reset on, gainful() works. That slows every change a little.
  void list_gainful() { lists_ = true; }

  std::int64_t operator[](AtomId atom) const { return scores_[atom]; }
  void lower(AtomId atom, std::int64_t amount) { scores_[atom] -= amount; }
  // `change` may be negative.
  void add(AtomId atom, std::int64_t change) {
    scores_[atom] += change;
    if (!lists_ || scores_[atom] <= 0 || is_listed_[atom] != 0) return;
    is_listed_[atom] = 1;
    gainful_.push_back(atom);
  }

  // Every atom with a positive score. Where there are more than `few`, also some that no longer have one.
  std::span<const AtomId> gainful(std::size_t few) {
    for (std::size_t at = 0; at < gainful_.size() && at < few;) {
      if (scores_[gainful_[at]] > 0) {
        ++at;
        continue;
      }
      is_listed_[gainful_[at]] = 0;
      gainful_[at] = gainful_.back();
      gainful_.pop_back();
    }
    return gainful_;
  }

 private:
  Table<AtomId, std::int64_t> scores_;
  Table<AtomId, std::uint8_t> is_listed_;
  std::vector<AtomId> gainful_;
  bool lists_ = false;
};

}  // namespace localsmt::engine
