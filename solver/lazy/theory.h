// How the clause learner and the arithmetic behind its propositions talk to each other.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "term/index.h"

namespace localsmt::engine {

// A propositional variable, and one with a sign.
enum class Proposition : std::uint32_t {};
enum class Claim : std::uint32_t {};

constexpr Claim claim_of(Proposition proposition, bool negated = false) {
  return Claim{2 * index(proposition) + (negated ? 1U : 0U)};
}
constexpr Proposition proposition_of(Claim claim) { return Proposition{index(claim) >> 1}; }
constexpr bool is_negated(Claim claim) { return (index(claim) & 1) != 0; }
constexpr Claim operator~(Claim claim) { return Claim{index(claim) ^ 1}; }
constexpr Claim negate_if(Claim claim, bool negate) { return negate ? ~claim : claim; }

// Proposition 0 is true from the start.
inline constexpr Claim kFact{0};

class Theory {
 public:
  enum class Check : std::uint8_t { kConsistent, kConflict, kUnfinished };

  Theory() = default;
  Theory(const Theory&) = delete;
  Theory& operator=(const Theory&) = delete;
  virtual ~Theory() = default;

  // Takes in the trail's new claims. On a conflict, `reasons` are true claims that cannot all hold. An unfinished check
  // goes on in the next call.
  virtual Check check(std::span<const Claim> trail, std::vector<Claim>& reasons) = 0;
  // Forgets all but the trail's first claims.
  virtual void backtrack(std::size_t trail_size) = 0;
  // The proposition's truth under the theory's present values, which costs nothing to decide.
  virtual std::optional<bool> present_truth(Proposition) { return std::nullopt; }
  // Whether the proposition only serves a split that the present values do not call for.
  virtual bool is_idle(Proposition) { return false; }
  // With every proposition assigned: a new claim to decide before the values are a model.
  virtual std::optional<Claim> split() { return std::nullopt; }
  // The true claims from which this theory implied `claim`.
  virtual void explain(Claim, std::vector<Claim>&) {}
};

}  // namespace localsmt::engine
