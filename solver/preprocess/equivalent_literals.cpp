// Literals on one cycle of binary clauses are equivalent, so a Boolean variable among them can give way to another of
// them, be that an arithmetic literal.
#include <algorithm>

#include "preprocess/passes.h"

namespace localsmt::engine {
namespace {

using Graph = Lists<Literal, Literal>;

// Tarjan's algorithm on an explicit stack; calls `found` with each strongly connected component of several literals.
template <class Found>
void for_each_cycle(const Graph& graph, Found found) {
  constexpr std::uint32_t kDone = UINT32_MAX;
  struct Frame {
    Literal node;
    std::uint32_t number;
    std::uint32_t next_edge;
    std::size_t depth;
  };
  Table<Literal, std::uint32_t> low(graph.size());
  std::vector<Frame> frames;
  std::vector<Literal> open;
  std::uint32_t count = 0;
  const auto enter = [&](Literal node) {
    low[node] = ++count;
    frames.push_back({node, count, 0, open.size()});
    open.push_back(node);
  };
  for (const Literal root : graph.ids()) {
    if (low[root] == 0 && !graph[root].empty()) enter(root);
    while (!frames.empty()) {
      Frame& frame = frames.back();
      if (frame.next_edge < graph[frame.node].size()) {
        const Literal next = graph[frame.node][frame.next_edge];
        if (low[next] == 0) {
          enter(next);
        } else {
          low[frame.node] = std::min(low[frame.node], low[next]);
          ++frame.next_edge;
        }
        continue;
      }
      if (low[frame.node] == frame.number) {
        const auto component = std::span(open).subspan(frame.depth);
        if (component.size() > 1) found(component);
        for (const Literal member : component) low[member] = kDone;
        open.resize(frame.depth);
      }
      frames.pop_back();
    }
  }
}

}  // namespace

bool merge_equivalent_literals(Workspace& workspace) {
  Formula& formula = workspace.formula();
  if (std::ranges::none_of(formula.domains(), &Interval::is_boolean)) return false;
  const Occurrences& occurrences = workspace.occurrences();
  const Graph implies = Graph::gather(occurrences.clauses.size(), [&](auto emit) {
    for (const ClauseId clause : formula.clauses().ids()) {
      const auto literals = formula.clauses()[clause];
      if (literals.size() != 2) continue;
      emit(~literals[0], literals[1]);
      emit(~literals[1], literals[0]);
    }
  });
  const auto boolean_of = [&](Literal literal) {
    const std::optional<VarId> var = formula.lone_variable(formula.atom(literal).sum);
    return var && occurrences.pure_boolean(formula, *var) ? var : std::nullopt;
  };

  Table<AtomId, std::optional<Literal>> replacement(formula.atoms().size());
  std::vector<std::pair<VarId, Literal>> set_when;
  for_each_cycle(implies, [&](std::span<Literal> cycle) {
    std::sort(cycle.begin(), cycle.end());
    if (std::ranges::adjacent_find(cycle, [](Literal a, Literal b) { return a == ~b; }) != cycle.end())
      formula.refute();
    // The negations form a cycle too; one of the two is enough.
    if (is_negated(cycle[0]) || formula.is_refuted()) return;
    const auto arithmetic = std::ranges::find_if(cycle, [&](Literal literal) { return !boolean_of(literal); });
    const Literal kept = arithmetic == cycle.end() ? cycle[0] : *arithmetic;
    for (const Literal literal : cycle) {
      const std::optional<VarId> var = boolean_of(literal);
      const std::size_t uses = occurrences.clauses[literal].size() + occurrences.clauses[~literal].size();
      const bool is_cheap = formula.sum(kept).size() <= 2 || formula.sum(kept).size() * uses <= 256;
      if (literal == kept || !var || !is_cheap) continue;
      replacement[atom_of(literal)] = negate_if(kept, is_negated(literal));
      set_when.emplace_back(*var, negate_if(kept, !is_negated(literal)));
    }
  });
  if (set_when.empty()) return false;

  workspace.rewrite([&](ClauseId, std::vector<Literal>& literals) {
    for (Literal& literal : literals) {
      if (const auto& other = replacement[atom_of(literal)]) literal = negate_if(*other, is_negated(literal));
    }
    return true;
  });
  workspace.on_undo([set_when = std::move(set_when)](const Formula& done, Assignment& values) {
    for (const auto& [var, literal] : set_when) values[var] = holds(done, values, literal) ? 1 : 0;
  });
  return true;
}

}  // namespace localsmt::engine
