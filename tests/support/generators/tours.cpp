// Tours as logic programs are translated: a Boolean for each arc, and integer ranks that rule out separate cycles.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

using Graph = std::vector<std::set<std::size_t>>;

void require_one(Instance& instance, const Terms& arcs, bool is_needed) {
  if (is_needed) instance.require(any_of(arcs));
  for (std::size_t second = 1; second < arcs.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first)
      instance.require(any_of({literal(arcs[first], false), literal(arcs[second], false)}));
  }
}

// `tour` visits each vertex once. A closed one returns to its start.
Instance tour_of(const Graph& graph, const std::vector<std::size_t>& tour, bool is_closed) {
  Instance instance;
  std::vector<std::size_t> position(tour.size());
  for (std::size_t at = 0; at < tour.size(); ++at) position[tour[at]] = at;
  Terms ranks;
  for (const std::size_t own : position)
    ranks.push_back(instance.integer(fmt::format("rank{}", ranks.size()), static_cast<std::int64_t>(own)));
  std::vector<Terms> leaving(graph.size());
  std::vector<Terms> entering(graph.size());
  for (std::size_t from = 0; from < graph.size(); ++from) {
    for (const std::size_t to : graph[from]) {
      if (to == tour[0] && !is_closed) continue;
      const Term arc =
          instance.boolean(fmt::format("arc{}_{}", from, to), position[to] == (position[from] + 1) % tour.size());
      leaving[from].push_back(arc);
      entering[to].push_back(arc);
      if (to != tour[0]) instance.require(call("=>", {arc, difference(">=", ranks[to], ranks[from], 1)}));
    }
  }
  for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
    require_one(instance, leaving[vertex], is_closed);
    require_one(instance, entering[vertex], is_closed || vertex != tour[0]);
  }
  return instance;
}

// Warnsdorff's rule: on to the square with the fewest ways onward. May end early.
std::vector<std::size_t> greedy_tour(Graph graph, Random& random) {
  std::vector<std::size_t> tour = {random.below(graph.size())};
  while (!graph[tour.back()].empty()) {
    std::vector<std::size_t> onward(graph[tour.back()].begin(), graph[tour.back()].end());
    for (const std::size_t other : onward) graph[other].erase(tour.back());
    random.shuffle(onward);
    tour.push_back(std::ranges::min(onward, {}, [&](std::size_t square) { return graph[square].size(); }));
  }
  return tour;
}

}  // namespace

Instance hamiltonian_cycle(std::size_t size, Random& random) {
  constexpr std::size_t kArcsPerVertex = 4;
  std::vector<std::size_t> tour(size);
  std::iota(tour.begin(), tour.end(), 0);
  random.shuffle(tour);
  Graph graph(size);
  for (std::size_t at = 0; at < size; ++at) {
    std::set<std::size_t>& own = graph[tour[at]];
    own.insert(tour[(at + 1) % size]);
    while (own.size() < kArcsPerVertex) own.insert(random.below_except(size, tour[at]));
  }
  return tour_of(graph, tour, true);
}

Instance knights_tour(std::size_t size, Random& random) {
  Graph graph(size * size);
  const auto gap = [](std::size_t a, std::size_t b) { return std::max(a, b) - std::min(a, b); };
  for (std::size_t from = 0; from < graph.size(); ++from) {
    for (std::size_t to = from; to < std::min(graph.size(), from + 3 * size); ++to) {
      if (gap(from / size, to / size) * gap(from % size, to % size) != 2) continue;
      graph[from].insert(to);
      graph[to].insert(from);
    }
  }
  // Only a board with an even side has a closed tour.
  const bool is_closed = size % 2 == 0;
  while (true) {
    const std::vector<std::size_t> tour = greedy_tour(graph, random);
    if (tour.size() == graph.size() && (!is_closed || graph[tour.back()].contains(tour[0])))
      return tour_of(graph, tour, is_closed);
  }
}

}  // namespace localsmt::generators
