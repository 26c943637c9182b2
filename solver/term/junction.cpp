#include "term/junction.h"

#include <unordered_set>

namespace localsmt::engine {

void flatten(const TermStore& terms, SignedTerm root, Kind junction, std::vector<SignedTerm>& operands) {
  const Kind dual = junction == Kind::kAnd ? Kind::kOr : Kind::kAnd;
  std::vector<SignedTerm> open = {root};
  // Small junctions, which are nearly all, are spared the set.
  constexpr std::size_t kSmall = 256;
  std::unordered_set<std::uint32_t> seen;
  for (std::size_t visits = 0; !open.empty(); ++visits) {
    const auto [term, is_positive] = open.back();
    open.pop_back();
    const Kind kind = terms.kind(term);
    if (kind == Kind::kNot) {
      open.push_back({terms.arguments(term)[0], !is_positive});
    } else if (kind != (is_positive ? junction : dual)) {
      operands.push_back({term, is_positive});
    } else if (visits < kSmall || seen.insert(index(term)).second) {
      const auto arguments = terms.arguments(term);
      for (std::size_t at = arguments.size(); at-- > 0;) open.push_back({arguments[at], is_positive});
    }
  }
}

}  // namespace localsmt::engine
