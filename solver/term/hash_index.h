// An open-addressing set of 32-bit ids whose keys live elsewhere: eight bytes a slot, and no allocation per key.
#pragma once

#include <cstdint>
#include <vector>

namespace localsmt::engine {

constexpr std::uint64_t mix_hash(std::uint64_t seed, std::uint64_t value) {
  const std::uint64_t mixed = (seed ^ value) * 0x9e3779b97f4a7c15ULL + 0x632be59bd9b4e019ULL;
  return mixed ^ (mixed >> 29);
}

class HashIndex {
 public:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  // The stored id for which `matches(id)` holds, or kAbsent.
  template <class Matches>
  std::uint32_t find(std::uint64_t hash, Matches matches) const {
    return slots_[probe(fold(hash), matches)].id;
  }

  // The stored id for which `matches(id)` holds; without one, stores and returns `fresh`.
  template <class Matches>
  std::uint32_t intern(std::uint64_t hash, std::uint32_t fresh, Matches matches) {
    const std::uint32_t folded = fold(hash);
    Slot& slot = slots_[probe(folded, matches)];
    if (slot.id != kAbsent) return slot.id;
    slot = {folded, fresh};
    if (++count_ * 4 > slots_.size() * 3) grow();
    return fresh;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t id = kAbsent;
  };

  static std::uint32_t fold(std::uint64_t hash) { return static_cast<std::uint32_t>(mix_hash(hash, 1) >> 32); }

  template <class Matches>
  std::size_t probe(std::uint32_t hash, Matches matches) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].id != kAbsent && !(slots_[at].hash == hash && matches(slots_[at].id))) at = (at + 1) & mask;
    return at;
  }

  void grow() {
    std::vector<Slot> old(slots_.size() * 2);
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.id != kAbsent) slots_[probe(slot.hash, [](std::uint32_t) { return false; })] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t count_ = 0;
};

}  // namespace localsmt::engine
