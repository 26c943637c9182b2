#include "formula/polynomial.h"

#include <algorithm>

namespace localsmt::engine {

void Polynomial::append(const Polynomial& other, const Integer& factor) {
  for (const Summand& summand : other.summands) summands.push_back({summand.monomial, summand.coefficient * factor});
  constant += other.constant * factor;
}

void Polynomial::normalize() {
  const auto by_monomial = [](const Summand& a, const Summand& b) { return a.monomial < b.monomial; };
  if (!std::is_sorted(summands.begin(), summands.end(), by_monomial)) {
    std::sort(summands.begin(), summands.end(), by_monomial);
  }
  std::size_t kept = 0;
  for (std::size_t at = 0; at < summands.size();) {
    Summand merged = std::move(summands[at++]);
    while (at < summands.size() && summands[at].monomial == merged.monomial) {
      merged.coefficient += summands[at++].coefficient;
    }
    if (merged.coefficient.sign() != 0) summands[kept++] = std::move(merged);
  }
  summands.resize(kept);
}

Integer Polynomial::content() const {
  Integer divisor = 0;
  for (const Summand& summand : summands) {
    divisor = gcd(divisor, summand.coefficient);
    if (divisor == 1) break;
  }
  return !summands.empty() && summands.front().coefficient.sign() < 0 ? -divisor : divisor;
}

std::size_t Polynomial::bit_length() const {
  std::size_t bits = constant.bit_length();
  for (const Summand& summand : summands) bits = std::max(bits, summand.coefficient.bit_length());
  return bits;
}

Polynomial operator-(Polynomial a, const Polynomial& b) {
  a.append(b, -1);
  a.normalize();
  return a;
}

Polynomial operator+(Polynomial a, const Integer& b) {
  a.constant += b;
  return a;
}

}  // namespace localsmt::engine
