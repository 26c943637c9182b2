#include "encode/definitions.h"

#include "formula/interrupt.h"
#include "formula/range.h"

namespace localsmt::engine {
namespace {

// Longer bounds say nothing useful, and along a chain of squares their length doubles at every link.
constexpr std::size_t kMaxBoundBits = 1024;

}  // namespace

Polynomial Definitions::choice(Edge condition, Polynomial then, Polynomial otherwise) {
  if (condition == kTrueEdge) return then;
  if (condition == kFalseEdge) return otherwise;
  if (then.summands != otherwise.summands) return define({condition, std::move(then), std::move(otherwise)});
  // Branches a constant apart are one polynomial in a 0..1 variable.
  if (then.constant != otherwise.constant) {
    otherwise.append(define({condition, {{}, 1}, {{}, 0}}), then.constant - otherwise.constant);
    otherwise.normalize();
  }
  return otherwise;
}

Polynomial Definitions::define(Definition definition) {
  Interval range = range_of(formula_, definition.then);
  if (definition.condition != kTrueEdge) range = hull(range, range_of(formula_, definition.otherwise));
  if (range.lower && range.lower->bit_length() > kMaxBoundBits) range.lower.reset();
  if (range.upper && range.upper->bit_length() > kMaxBoundBits) range.upper.reset();
  const VarId var = formula_.add_variable(range);
  defined_by_.resize(formula_.variable_count());
  defined_by_[var] = definitions_.add(std::move(definition));
  return Polynomial::of(var);
}

const Definitions::Definition* Definitions::definition_of(VarId var) const {
  return index(var) < defined_by_.size() && defined_by_[var] ? &definitions_[*defined_by_[var]] : nullptr;
}

Edge Definitions::compare(const Polynomial& difference, Relation relation) {
  const Literal literal = formula_.compare(difference, relation);
  return liftable(literal) != nullptr ? lift(literal) : lifted(literal);
}

const Definitions::Definition* Definitions::liftable(Literal literal) const {
  if (definitions_.empty() || lift_budget_ == 0 || lifted(literal) != edge_of(literal)) return nullptr;
  const std::optional<VarId> var = formula_.lone_variable(formula_.atom(literal).sum);
  const Definition* definition = var ? definition_of(*var) : nullptr;
  if (definition == nullptr || definition->condition == kTrueEdge) return nullptr;
  return definition->then.summands.size() <= 1 && definition->otherwise.summands.size() <= 1 ? definition : nullptr;
}

Edge Definitions::lifted(Literal literal) const {
  const AtomId atom = atom_of(literal);
  if (index(atom) >= lifted_.size() || !lifted_[atom]) return edge_of(literal);
  return negate_if(*lifted_[atom], is_negated(literal));
}

Edge Definitions::lift(Literal literal) {
  std::vector<Literal> open = {literal};
  while (!open.empty()) {
    const Literal next = open.back();
    const Definition* definition = liftable(next);
    if (definition == nullptr) {
      open.pop_back();
      continue;
    }
    const Atom atom = formula_.atom(next);
    const Literal then = formula_.compare(definition->then + -atom.bound, atom.relation);
    const Literal otherwise = formula_.compare(definition->otherwise + -atom.bound, atom.relation);
    if (liftable(then) != nullptr || liftable(otherwise) != nullptr) {
      open.insert(open.end(), {then, otherwise});
      continue;
    }
    lifted_.resize(formula_.atoms().size());
    lifted_[atom_of(next)] = circuit_.choice(definition->condition, lifted(then), lifted(otherwise));
    --lift_budget_;
  }
  return lifted(literal);
}

void Definitions::append_used(std::vector<Edge>& roots, const std::vector<VarId>& also_used,
                              const std::stop_token& stop) {
  if (definitions_.empty()) return;
  std::vector<Edge> open = roots;
  std::vector<VarId> used = also_used;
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
      const Definition* definition = definition_of(var);
      if (definition == nullptr || !first_visit(seen_var, var)) continue;
      const auto equals = [&](const Polynomial& branch) {
        return edge_of(formula_.compare(Polynomial::of(var) - branch, Relation::kEqual));
      };
      const Edge then = equals(definition->then);
      const Edge otherwise = definition->condition == kTrueEdge ? then : equals(definition->otherwise);
      roots.push_back(circuit_.choice(definition->condition, then, otherwise));
      open.push_back(roots.back());
      continue;
    }
    const Edge edge = open.back();
    open.pop_back();
    if (is_gate(edge)) {
      const auto inputs = circuit_.inputs(gate_of(edge));
      if (first_visit(seen_gate, gate_of(edge))) open.insert(open.end(), inputs.begin(), inputs.end());
    } else if (first_visit(seen_sum, formula_.atom(literal_of(edge)).sum)) {
      formula_.for_each_variable(formula_.sum(literal_of(edge)), [&](VarId var) { used.push_back(var); });
    }
  }
}

}  // namespace localsmt::engine
