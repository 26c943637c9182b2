#include "encode/comparisons.h"

#include <algorithm>

#include "formula/interrupt.h"

namespace localsmt::engine {

Edge Comparisons::compare(const Polynomial& difference, Relation relation) {
  const Literal literal = formula_.compare(difference, relation);
  return liftable(literal) ? lift(literal) : lifted(literal);
}

const std::vector<Comparisons::Leaf>& Comparisons::leaves(VarId var) {
  const auto [entry, is_new] = leaves_.try_emplace(var);
  std::vector<Leaf> open;
  std::vector<Leaf> found;
  if (is_new) open.push_back({kTrueEdge, Polynomial::of(var)});
  for (bool is_root = true; !open.empty(); is_root = false) {
    Leaf next = std::move(open.back());
    open.pop_back();
    const Polynomial& value = next.value;
    const bool is_plain = value.summands.size() == 1 && value.summands[0].coefficient == 1 && value.constant == 0;
    const Definition* inner = is_plain ? definitions_.find(value.summands[0].monomial) : nullptr;
    if (inner != nullptr && (is_root || !inner->is_shared)) {
      open.push_back({circuit_.all({next.path, ~inner->condition}), inner->otherwise});
      open.push_back({circuit_.all({next.path, inner->condition}), inner->then});
    } else {
      found.push_back(std::move(next));
    }
  }
  // Equal leaves are one, reached on any of their paths.
  const auto key = [](const Leaf& leaf) {
    return std::pair(leaf.value.is_constant() ? MonomialId{} : leaf.value.summands[0].monomial, leaf.value.constant);
  };
  std::ranges::stable_sort(found, {}, key);
  for (auto first = found.begin(), end = first; first != found.end(); first = end) {
    std::vector<Edge> paths;
    for (; end != found.end() && end->value == first->value; ++end) paths.push_back(end->path);
    entry->second.push_back({circuit_.any(std::move(paths)), first->value});
  }
  return entry->second;
}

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
    const std::vector<Leaf>& own = leaves(*var);
    outcomes.clear();
    for (const Leaf& leaf : own) {
      outcomes.push_back(formula_.compare(leaf.value + -atom.bound, atom.relation));
      if (liftable(outcomes.back())) open.push_back(outcomes.back());
    }
    if (open.back() != next) continue;

    std::vector<Edge> cases;
    for (std::size_t at = 0; own.size() != 2 && at < own.size(); ++at) {
      if (lifted(outcomes[at]) != kFalseEdge) cases.push_back(circuit_.all({own[at].path, lifted(outcomes[at])}));
    }
    budget_ -= static_cast<std::int64_t>(1 + cases.size() + own.size() / 16);
    lifted_.resize(formula_.atoms().size());
    lifted_[atom_of(next)] = own.size() != 2 ? circuit_.any(std::move(cases))
                                             : circuit_.choice(own[0].path, lifted(outcomes[0]), lifted(outcomes[1]));
  }
  return lifted(literal);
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
  for (const Leaf& leaf : leaves(var)) cases.push_back(circuit_.any({~leaf.path, equals(leaf.value)}));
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
