// Numbers as they are typed on a command line. Each gives nothing for text that is not wholly such a number.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace localsmt::engine {

std::optional<std::uint64_t> parse_count(std::string_view text);
// Finite, and not negative.
std::optional<double> parse_amount(std::string_view text);
// Bytes, from 8G, 1.5GiB, 512mb or a bare count; units are powers of 1024.
std::optional<std::uint64_t> parse_size(std::string_view text);

}  // namespace localsmt::engine
