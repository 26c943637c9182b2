#include "quantities/quantities.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string>

namespace localsmt::engine {
namespace {

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::optional<std::uint64_t> parse_count(std::string_view text) { return parse_whole<std::uint64_t>(text); }

std::optional<double> parse_amount(std::string_view text) {
  const std::optional<double> value = parse_whole<double>(text);
  return value && std::isfinite(*value) && *value >= 0 ? value : std::nullopt;
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::optional<double> amount = parse_amount(text.substr(0, digits));
  std::string unit;
  for (const unsigned char letter : text.substr(digits)) unit += static_cast<char>(std::toupper(letter));
  int exponent = 0;
  if (!unit.empty() && unit != "B") {
    const std::size_t rank = std::string_view("KMGT").find(unit[0]);
    const std::string_view rest = std::string_view(unit).substr(1);
    if (rank == std::string_view::npos || !(rest.empty() || rest == "B" || rest == "IB")) return std::nullopt;
    exponent = 10 * static_cast<int>(rank + 1);
  }
  if (!amount || std::ldexp(*amount, exponent) >= 0x1p63) return std::nullopt;
  return static_cast<std::uint64_t>(std::ldexp(*amount, exponent));
}

}  // namespace localsmt::engine
