#include "encode/comparisons.h"

#include <algorithm>

#include "formula/interrupt.h"

namespace localsmt::engine {

std::optional<VarId> Comparisons::liftable(Literal literal) const {
  if (definitions_.empty() || budget_ <= 0 || lifted(literal) != edge_of(literal)) return std::nullopt;
  const std::optional<VarId> var = formula_.lone_variable(formula_.atom(literal).sum);
  const Definition* definition = var ? definitions_.find(monomial_of(*var)) : nullptr;
  if (definition == nullptr || definition->condition == kTrueEdge) return std::nullopt;
  return definition->then.summands.size() <= 1 && definition->otherwise.summands.size() <= 1 ? var : std::nullopt;
}

Edge Comparisons::lifted(Literal literal) const {
  const AtomId atom = atom_of(literal);
  if (index(atom) >= lifted_.size() || !lifted_[atom]) return edge_of(literal);
  return negate_if(*lifted_[atom], is_negated(literal));
}

Edge Comparisons::lift(Literal literal) {
  std::vector<Literal> open = {literal};
  std::vector<Literal> outcomes;
  while (!open.empty()) {
    poll(stop_);
    const Literal next = open.back();
    const std::optional<VarId> var = liftable(next);
    if (!var) {
      open.pop_back();
      continue;
    }
    const Atom atom = formula_.atom(next);
    const Leaves& leaves = leaves_.of(*var);
    outcomes.clear();
    for (const Leaves::Other& leaf : leaves.others) {
      outcomes.push_back(formula_.compare(leaf.value + -atom.bound, atom.relation));
      if (liftable(outcomes.back())) open.push_back(outcomes.back());
    }
    if (open.back() != next) continue;
    lifted_.resize(formula_.atoms().size());
    lifted_[atom_of(next)] = gather(leaves, atom, outcomes);
  }
  return lifted(literal);
}

Edge Comparisons::gather(const Leaves& leaves, const Atom& atom, std::span<const Literal> outcomes) {
  const auto end = std::ranges::upper_bound(leaves.constants, atom.bound, {}, &Leaves::Constant::value);
  auto begin = leaves.constants.begin();
  if (atom.relation == Relation::kEqual) begin = end != begin && end[-1].value == atom.bound ? end - 1 : end;
  budget_ -= 1 + (end - begin) + static_cast<std::int64_t>(outcomes.size());

  const bool has_same_outcomes =
      std::ranges::all_of(outcomes, [&](Literal one) { return lifted(one) == lifted(outcomes[0]); });
  if (static_cast<std::size_t>(end - begin) == leaves.constants.size() && has_same_outcomes &&
      (outcomes.empty() || leaves.constants.empty() || lifted(outcomes[0]) == kTrueEdge))
    return outcomes.empty() ? kTrueEdge : lifted(outcomes[0]);
  if (leaves.size() == 2 && !outcomes.empty()) {
    const Edge other = outcomes.size() == 2 ? lifted(outcomes[1]) : begin != end ? kTrueEdge : kFalseEdge;
    return circuit_.choice(leaves.others[0].path, lifted(outcomes[0]), other);
  }
  std::vector<Edge> cases;
  for (auto leaf = begin; leaf != end; ++leaf) cases.push_back(leaf->path);
  for (std::size_t at = 0; at < outcomes.size(); ++at) {
    if (lifted(outcomes[at]) != kFalseEdge)
      cases.push_back(circuit_.all({leaves.others[at].path, lifted(outcomes[at])}));
  }
  return circuit_.any(std::move(cases));
}

Edge Comparisons::definition_of(VarId var) {
  const Definition* definition = definitions_.find(monomial_of(var));
  if (definition == nullptr) return kTrueEdge;
  // The variable's own atoms stay as they are: pushed down, they would define nothing.
  const auto equals = [&](const Polynomial& value) {
    return edge_of(formula_.compare(Polynomial::of(var) - value, Relation::kEqual));
  };
  if (definition->condition == kTrueEdge) return equals(definition->then);
  std::vector<Edge> cases;
  const Leaves& leaves = leaves_.of(var);
  for (const auto& [path, value] : leaves.constants) cases.push_back(circuit_.any({~path, equals({{}, value})}));
  for (const auto& [path, value] : leaves.others) cases.push_back(circuit_.any({~path, equals(value)}));
  return circuit_.all(std::move(cases));
}

void append_used_definitions(const Formula& formula, const Circuit& circuit, Comparisons& comparisons,
                             std::vector<VarId> used, std::vector<Edge>& roots, const std::stop_token& stop) {
  std::vector<Edge> open = roots;
  std::vector<bool> seen_gate;
  std::vector<bool> seen_sum;
  std::vector<bool> seen_var;
  const auto first_visit = [](std::vector<bool>& seen, auto id) {
    if (index(id) >= seen.size()) seen.resize(2 * index(id) + 1);
    const bool first = !seen[index(id)];
    seen[index(id)] = true;
    return first;
  };
  while (!open.empty() || !used.empty()) {
    poll(stop);
    if (open.empty()) {
      const VarId var = used.back();
      used.pop_back();
      if (first_visit(seen_var, var)) open.push_back(roots.emplace_back(comparisons.definition_of(var)));
      continue;
    }
    const Edge edge = open.back();
    open.pop_back();
    if (is_gate(edge)) {
      const auto inputs = circuit.inputs(gate_of(edge));
      if (first_visit(seen_gate, gate_of(edge))) open.insert(open.end(), inputs.begin(), inputs.end());
    } else if (first_visit(seen_sum, formula.atom(literal_of(edge)).sum)) {
      formula.for_each_variable(formula.sum(literal_of(edge)), [&](VarId var) { used.push_back(var); });
    }
  }
}

}  // namespace localsmt::engine
