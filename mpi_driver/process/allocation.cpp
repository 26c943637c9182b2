#include "process/allocation.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>

namespace localsmt::batch {
namespace {

constexpr std::uint64_t kMostHosts = 1 << 20;

std::string_view variable(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? "" : text;
}

std::uint64_t leading_number(std::string_view text) {
  std::uint64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// At the commas outside brackets.
std::vector<std::string_view> split(std::string_view list) {
  std::vector<std::string_view> parts;
  bool bracketed = false;
  std::size_t start = 0;
  for (std::size_t end = 0; end <= list.size(); ++end) {
    if (end < list.size() && (list[end] != ',' || bracketed)) {
      bracketed = list[end] == '[' || (bracketed && list[end] != ']');
      continue;
    }
    if (end > start) parts.push_back(list.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::vector<std::string> expand_pattern(std::string_view pattern) {
  std::vector<std::string> names{""};
  while (true) {
    const std::size_t open = pattern.find('[');
    const std::size_t close = pattern.find(']', open);
    if (close == std::string_view::npos) break;
    std::vector<std::string> longer;
    for (const std::string& name : names) {
      for (const std::string_view range : split(pattern.substr(open + 1, close - open - 1))) {
        const std::string_view first = range.substr(0, range.find('-'));
        const std::uint64_t last = leading_number(range.substr(range.find('-') + 1));
        for (auto number = leading_number(first); number <= last && longer.size() < kMostHosts; ++number) {
          longer.push_back(fmt::format("{}{}{:0{}}", name, pattern.substr(0, open), number, first.size()));
        }
      }
    }
    names = std::move(longer);
    pattern.remove_prefix(close + 1);
  }
  for (std::string& name : names) name += pattern;
  return names;
}

// SLURM_JOB_CPUS_PER_NODE is a list such as `4(x2),1`, in the order of the job's nodes.
std::uint64_t cpus_of_the_job(const std::string& host) {
  const std::vector<std::string> nodes = expand_host_list(variable("SLURM_JOB_NODELIST"));
  auto node = std::find(nodes.begin(), nodes.end(), host.substr(0, host.find('.')));
  if (node == nodes.end()) node = std::find(nodes.begin(), nodes.end(), variable("SLURMD_NODENAME"));
  std::uint64_t index = node - nodes.begin();
  for (const std::string_view part : split(variable("SLURM_JOB_CPUS_PER_NODE"))) {
    const std::size_t times = part.find("(x");
    const std::uint64_t repeats = times == std::string_view::npos ? 1 : leading_number(part.substr(times + 2));
    if (index < repeats) return node == nodes.end() ? 0 : leading_number(part);
    index -= repeats;
  }
  return 0;
}

std::uint64_t least(std::uint64_t one, std::uint64_t other) {
  return one == 0 || other == 0 ? one + other : std::min(one, other);
}

}  // namespace

Allocation read_allocation(const std::string& host) {
  // A step may have less than its job. But its count includes the threads that --hint=nomultithread leaves idle, and
  // those bring no memory.
  const std::uint64_t cpus = least(leading_number(variable("SLURM_CPUS_ON_NODE")), cpus_of_the_job(host));
  const std::uint64_t megabytes =
      least(leading_number(variable("SLURM_MEM_PER_NODE")), leading_number(variable("SLURM_MEM_PER_CPU")) * cpus);
  return {cpus, megabytes << 20};
}

std::vector<std::string> expand_host_list(std::string_view list) {
  std::vector<std::string> names;
  for (const std::string_view pattern : split(list)) {
    for (std::string& name : expand_pattern(pattern)) names.push_back(std::move(name));
  }
  return names;
}

}  // namespace localsmt::batch
