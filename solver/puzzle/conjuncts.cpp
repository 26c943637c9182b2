#include "puzzle/conjuncts.h"

#include <algorithm>
#include <map>
#include <utility>

namespace localsmt::engine {
namespace {

// For each term, those that it differs from, and whether a group says so yet.
using Graph = std::map<TermId, std::map<TermId, bool>>;

bool is_disequality(const TermStore& terms, const SignedTerm& claim) {
  const auto sides = terms.arguments(claim.term);
  if (terms.kind(claim.term) != (claim.is_positive ? Kind::kDistinct : Kind::kEqual) || sides.size() != 2) return false;
  return sides[0] != sides[1] && std::ranges::all_of(sides, [&](TermId side) {
           return terms.sort(side) == Sort::kInt && terms.kind(side) != Kind::kNumeral;
         });
}

std::vector<TermId> grow_clique(const Graph& graph, TermId first, TermId second, std::int64_t& budget) {
  std::vector<TermId> clique = {second, first};
  // Pairs that no group has come first, or a row of a grid would be mixed with a box that crosses it.
  for (const bool wanted : {false, true}) {
    for (const auto& [candidate, is_covered] : graph.at(first)) {
      if (is_covered != wanted) continue;
      const auto& neighbours = graph.at(candidate);
      const auto is_adjacent = [&](TermId member) { return --budget > 0 && neighbours.contains(member); };
      if (std::ranges::all_of(clique, is_adjacent)) clique.push_back(candidate);
    }
  }
  return clique;
}

void gather_cliques(const TermStore& terms, std::span<const SignedTerm> disequalities, Conjuncts& conjuncts) {
  Graph graph;
  for (const SignedTerm& claim : disequalities) {
    const auto sides = terms.arguments(claim.term);
    graph[sides[0]][sides[1]] = graph[sides[1]][sides[0]] = false;
  }
  auto budget = 50 * static_cast<std::int64_t>(disequalities.size());
  for (const SignedTerm& claim : disequalities) {
    const auto sides = terms.arguments(claim.term);
    if (graph[sides[0]][sides[1]]) continue;
    std::vector<TermId> clique = budget > 0 ? grow_clique(graph, sides[0], sides[1], budget) : std::vector<TermId>();
    if (clique.size() < kLeastGroup) {
      conjuncts.others.push_back(claim);
      continue;
    }
    for (const TermId one : clique) {
      for (const TermId other : clique) {
        if (one != other && !std::exchange(graph[one][other], true) && one < other) ++conjuncts.pairs;
      }
    }
    conjuncts.groups.push_back(std::move(clique));
  }
}

}  // namespace

Conjuncts split_conjuncts(const TermStore& terms, std::span<const TermId> assertions) {
  Conjuncts conjuncts;
  std::vector<SignedTerm> disequalities;
  std::vector<SignedTerm> claims;
  for (const TermId assertion : assertions) flatten(terms, {assertion}, Kind::kAnd, claims);
  std::vector<bool> is_seen(2 * terms.size());
  for (const SignedTerm claim : claims) {
    const std::size_t key = 2 * std::size_t{index(claim.term)} + (claim.is_positive ? 1 : 0);
    if (is_seen[key]) continue;
    is_seen[key] = true;
    const auto arguments = terms.arguments(claim.term);
    if (terms.kind(claim.term) == Kind::kDistinct && claim.is_positive && arguments.size() >= kLeastGroup) {
      conjuncts.groups.emplace_back(arguments.begin(), arguments.end());
      conjuncts.pairs += arguments.size() * (arguments.size() - 1) / 2;
    } else {
      (is_disequality(terms, claim) ? disequalities : conjuncts.others).push_back(claim);
    }
  }
  gather_cliques(terms, disequalities, conjuncts);
  return conjuncts;
}

}  // namespace localsmt::engine
