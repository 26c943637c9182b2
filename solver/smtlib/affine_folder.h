// Where each function applies the one before it twice, as in f2(x) = f1(f1(x)), no two calls are alike, and sharing
// cannot stop the expansion from doubling. If the functions are affine, their composition is one short sum: this
// rewrites the body to that sum when the function is defined.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "smtlib/term_builder.h"

namespace localsmt::engine {

class AffineFolder {
 public:
  explicit AffineFolder(TermBuilder& builder) : builder_(builder), function_(builder.functions_.back()) {}

  void fold_newest_function();

 private:
  // Coefficients of parameters and of terms in the store; the constant part stands under kUnit.
  using Sum = std::map<TermId, Integer>;
  static constexpr TermId kUnit = TermStore::kTrue;

  Sum sum_of(TermId term) const;
  std::optional<Sum> fold(const TermBuilder::Pattern& pattern) const;
  std::optional<Sum> fold_product(std::span<const TermId> factors) const;
  std::optional<Sum> fold_call(const TermBuilder::Pattern& call) const;
  void rewrite_body(const Sum& sum);

  TermBuilder& builder_;
  TermBuilder::Function& function_;
  std::vector<Sum> sums_;  // by pattern of the function
};

}  // namespace localsmt::engine
