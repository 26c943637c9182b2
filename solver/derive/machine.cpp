#include "derive/machine.h"

#include <algorithm>
#include <map>

#include "formula/interrupt.h"

namespace localsmt::engine {
namespace {

constexpr std::size_t kMaxNumeralBits = 12;
// Junctions further down count as true or false, and no longer by degree.
constexpr int kGradedDepth = 4;

class Builder {
 public:
  Builder(const TermStore& terms, const Wiring& wiring) : terms_(terms), wiring_(wiring), wires_(terms.size()) {
    constant(0);
  }

  std::optional<Machine> run(const std::stop_token& stop) {
    if (!std::ranges::all_of(wiring_.order, [&](TermId term) { return fits(term); })) return std::nullopt;
    for (const TermId term : wiring_.order) {
      poll(stop);
      wires_[term] = compute(term);
    }
    for (const SignedTerm demand : wiring_.demands) {
      poll(stop);
      if (!is_kept_by_bounds(demand)) machine_.demands.push_back(fault(demand, kGradedDepth));
    }
    for (const SignedTerm conjunct : wiring_.presumed) machine_.presumed.push_back(fault(conjunct, 0));
    return std::move(machine_);
  }

 private:
  bool fits(TermId term) const {
    const Kind kind = terms_.kind(term);
    if (kind == Kind::kNumeral) return terms_.value(term).bit_length() <= kMaxNumeralBits;
    return kind != Kind::kDiv && kind != Kind::kMod && kind != Kind::kDistinct;
  }

  Wire make(LaneOperation operation, Wire a, Wire b, Wire c = {}) {
    const Wire wire = make_id<Wire>(machine_.netlist.size());
    const std::uint64_t hash =
        mix_hash(mix_hash(mix_hash(static_cast<std::uint64_t>(operation), index(a)), index(b)), index(c));
    const Wire known{shared_.intern(hash, index(wire), [&](std::uint32_t other) {
      const Instruction& own = machine_.netlist[Wire{other}];
      return own.operation == operation && own.a == a && own.b == b && own.c == c;
    })};
    if (known == wire) machine_.netlist.push_back({operation, a, b, c});
    return known;
  }

  Wire constant(std::int16_t value) {
    const auto [entry, is_new] = constants_.try_emplace(value);
    if (is_new) machine_.constants.emplace_back(entry->second = machine_.netlist.add({LaneOperation::kGiven}), value);
    return entry->second;
  }

  Wire negation(Wire wire) { return make(LaneOperation::kXor, wire, constant(-1)); }
  Wire truth(SignedTerm literal) { return literal.is_positive ? wires_[literal.term] : negation(wires_[literal.term]); }

  Wire select(Wire condition, Wire then, Wire otherwise) {
    const Instruction own = machine_.netlist[condition];
    if (own.operation == LaneOperation::kXor && own.b == constant(-1))
      return make(LaneOperation::kSelect, otherwise, then, own.a);
    return make(LaneOperation::kSelect, then, otherwise, condition);
  }

  Wire fold(LaneOperation operation, std::span<const TermId> arguments) {
    Wire result = wires_[arguments[0]];
    for (const TermId argument : arguments.subspan(1)) result = make(operation, result, wires_[argument]);
    return result;
  }

  Wire guarded(const Rule::Case& own, Wire otherwise) {
    Wire result = wires_[own.value];
    for (const SignedTerm guard : own.guards) result = select(truth(guard), result, otherwise);
    return result;
  }

  Wire variable(TermId term) {
    const Rule& rule = wiring_.rules[terms_.variable_number(term)];
    if (rule.cases.empty()) {
      input_of_[term] = machine_.inputs.size();
      machine_.inputs.push_back(
          {machine_.netlist.add({LaneOperation::kGiven}), terms_.sort(term) == Sort::kBool, {}, {}});
      return machine_.inputs.back().wire;
    }
    if (rule.pick == Rule::Pick::kFirst) {
      Wire result = wires_[rule.cases.back().value];
      for (std::size_t at = rule.cases.size() - 1; at-- > 0;) result = guarded(rule.cases[at], result);
      return result;
    }
    const bool is_largest = rule.pick == Rule::Pick::kLargest;
    const Wire neutral = constant(is_largest ? INT16_MIN : INT16_MAX);
    Wire result = guarded(rule.cases[0], neutral);
    for (const Rule::Case& own : std::span(rule.cases).subspan(1))
      result = make(is_largest ? LaneOperation::kMax : LaneOperation::kMin, result, guarded(own, neutral));
    return result;
  }

  Wire compute(TermId term) {
    const auto arguments = terms_.arguments(term);
    const auto negative = [&] { return make(LaneOperation::kSubtract, constant(0), wires_[arguments[0]]); };
    switch (terms_.kind(term)) {
      case Kind::kTrue:
        return constant(-1);
      case Kind::kNumeral:
        return constant(static_cast<std::int16_t>(terms_.value(term).small()));
      case Kind::kVariable:
        machine_.variables.push_back({terms_.variable_number(term), variable(term)});
        return machine_.variables.back().wire;
      case Kind::kNot:
        return negation(wires_[arguments[0]]);
      case Kind::kAnd:
        return fold(LaneOperation::kAnd, arguments);
      case Kind::kOr:
        return fold(LaneOperation::kOr, arguments);
      case Kind::kIte:
        return select(wires_[arguments[0]], wires_[arguments[1]], wires_[arguments[2]]);
      case Kind::kEqual:
        return fold(LaneOperation::kEqual, arguments);
      case Kind::kLessEqual:
        return negation(fold(LaneOperation::kGreater, arguments));
      case Kind::kAdd:
        return fold(LaneOperation::kAdd, arguments);
      case Kind::kSubtract:
        return fold(LaneOperation::kSubtract, arguments);
      case Kind::kMultiply:
        return fold(LaneOperation::kMultiply, arguments);
      case Kind::kNegate:
        return negative();
      case Kind::kAbs:
        return make(LaneOperation::kMax, wires_[arguments[0]], negative());
      default:
        return constant(0);
    }
  }

  // Conjunctions add up their operands' faults, and disjunctions take the least.
  Wire fault(SignedTerm literal, int depth) {
    for (const Kind junction : {Kind::kAnd, Kind::kOr}) {
      std::vector<SignedTerm> operands;
      if (depth > 0) flatten(terms_, literal, junction, operands);
      if (operands.size() < 2) continue;
      // Among mere literals, the degree is all but the truth.
      const auto is_flat = [&](SignedTerm one) {
        return terms_.kind(one.term) != Kind::kAnd && terms_.kind(one.term) != Kind::kOr;
      };
      if (junction == Kind::kOr && std::ranges::all_of(operands, is_flat)) break;
      allowance_ -= static_cast<std::int64_t>(operands.size());
      const int below = allowance_ > 0 ? depth - 1 : 0;
      Wire result = fault(operands[0], below);
      for (const SignedTerm operand : std::span(operands).subspan(1))
        result =
            make(junction == Kind::kAnd ? LaneOperation::kAdd : LaneOperation::kMin, result, fault(operand, below));
      return result;
    }
    return select(truth(literal), constant(0), constant(1));
  }

  // Notes a bound on an input, which the search then never leaves.
  bool is_kept_by_bounds(SignedTerm demand) {
    if (terms_.kind(demand.term) != Kind::kLessEqual) return false;
    const auto sides = terms_.arguments(demand.term);
    const bool is_left = terms_.kind(sides[1]) == Kind::kNumeral;
    const auto found = input_of_.find(sides[is_left ? 0 : 1]);
    if (found == input_of_.end() || terms_.kind(sides[is_left ? 1 : 0]) != Kind::kNumeral) return false;
    Machine::Input& input = machine_.inputs[found->second];
    const bool is_upper = is_left == demand.is_positive;
    const int strictness = demand.is_positive ? 0 : 1;
    const auto bound =
        static_cast<std::int16_t>(terms_.value(sides[is_left ? 1 : 0]).small() + (is_upper ? -strictness : strictness));
    if (is_upper) input.upper = std::min(input.upper.value_or(bound), bound);
    if (!is_upper) input.lower = std::max(input.lower.value_or(bound), bound);
    return true;
  }

  const TermStore& terms_;
  const Wiring& wiring_;
  Machine machine_;
  Table<TermId, Wire> wires_;
  HashIndex shared_;
  std::map<std::int16_t, Wire> constants_;
  std::map<TermId, std::size_t> input_of_;
  // Shared junctions are graded once for each path to them, as long as this lasts.
  std::int64_t allowance_ = 4 * static_cast<std::int64_t>(wiring_.order.size());
};

}  // namespace

std::optional<Machine> build_machine(const TermStore& terms, const Wiring& wiring, const std::stop_token& stop) {
  return Builder(terms, wiring).run(stop);
}

}  // namespace localsmt::engine
