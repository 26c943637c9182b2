#include "search/enumerate/convergents.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// From p(x) to a polynomial whose roots are the y with x = floor + 1 / y.
void shift_and_invert(Univariate& p, const Integer& floor) {
  for (std::size_t done = 0; done < p.degree; ++done) {
    for (std::size_t at = p.degree; at > done; --at) p.coefficients[at - 1] += floor * p.coefficients[at];
  }
  std::ranges::reverse(std::span(p.coefficients).first(p.degree + 1));
}

}  // namespace

Convergents::Convergents(const Univariate& form) {
  for (const Integer& floor : sign_changes_.of(form)) {
    if (form.at(floor + 1) != 0) roots_.push_back({form, floor});
  }
}

void Convergents::advance(std::int64_t reach, std::vector<Integer>& numerators) {
  std::erase_if(roots_, [&](Root& root) {
    root.previous = std::exchange(root.numerator, root.floor * root.numerator + root.previous);
    for (std::int64_t own = 1; own <= reach; ++own) {
      for (std::int64_t other = -reach; other <= reach; ++other)
        numerators.push_back(own * root.numerator + other * root.previous);
    }
    if (root.rest.at(root.floor) == 0) return true;
    shift_and_invert(root.rest, root.floor);
    const auto changes = sign_changes_.of(root.rest);
    if (changes.empty() || changes.back() < 1) return true;
    root.floor = changes.back();
    return false;
  });
}

}  // namespace localsmt::engine
