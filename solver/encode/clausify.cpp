#include "encode/clausify.h"

#include <algorithm>

#include "formula/interrupt.h"

namespace localsmt::engine {
namespace {

// The most literals that are copied into each part of a conjunction before it is named instead.
constexpr std::size_t kMaxCopied = 4;
// The most clauses that several conjunctions in one disjunction may multiply into.
constexpr std::size_t kMaxProduct = 8;

class Clausifier {
 public:
  Clausifier(const Circuit& circuit, Formula& formula)
      : circuit_(circuit),
        formula_(formula),
        uses_(2 * circuit.size()),
        defined_(uses_.size()),
        names_(circuit.size()) {}

  void run(std::span<const Edge> roots, const std::stop_token& stop) {
    for (const Edge root : top_conjuncts(roots)) {
      push({}, {root});
      while (!starts_.empty()) {
        poll(stop);
        emit_next();
      }
    }
  }

 private:
  static std::size_t slot(Edge gate) { return index(gate) & ~kGateBit; }
  bool is_conjunction(Edge edge) const { return !is_negated(edge) && !circuit_.is_choice(gate_of(edge)); }
  bool is_disjunction(Edge edge) const { return is_negated(edge) && !circuit_.is_choice(gate_of(edge)); }

  // Splits asserted conjunctions, and counts how often each gate below them is used in each polarity.
  std::vector<Edge> top_conjuncts(std::span<const Edge> roots) {
    std::vector<Edge> conjuncts;
    std::vector<Edge> open(roots.rbegin(), roots.rend());
    std::vector<bool> asserted(uses_.size());
    while (!open.empty()) {
      const Edge edge = open.back();
      open.pop_back();
      if (is_gate(edge) && asserted[slot(edge)]) continue;
      if (is_gate(edge)) asserted[slot(edge)] = true;
      if (is_gate(edge) && is_conjunction(edge)) {
        const auto inputs = circuit_.inputs(gate_of(edge));
        open.insert(open.end(), inputs.rbegin(), inputs.rend());
      } else {
        conjuncts.push_back(edge);
      }
    }
    for (open = conjuncts; !open.empty();) {
      const Edge edge = open.back();
      open.pop_back();
      if (!is_gate(edge) || uses_[slot(edge)]++ > 0) continue;
      const auto inputs = circuit_.inputs(gate_of(edge));
      for (const Edge input : inputs) open.push_back(negate_if(input, is_negated(edge)));
      if (circuit_.is_choice(gate_of(edge))) open.push_back(negate_if(inputs[0], !is_negated(edge)));
    }
    return conjuncts;
  }

  void push(std::span<const Edge> shared, std::initializer_list<Edge> own) {
    starts_.push_back(pending_.size());
    pending_.insert(pending_.end(), shared.begin(), shared.end());
    pending_.insert(pending_.end(), own);
  }

  // Queues `rest or gate` as one disjunction for each part of the gate.
  void distribute(std::span<const Edge> rest, Edge gate) {
    const auto inputs = circuit_.inputs(gate_of(gate));
    if (circuit_.is_choice(gate_of(gate))) {
      push(rest, {~inputs[0], negate_if(inputs[1], is_negated(gate))});
      push(rest, {inputs[0], negate_if(inputs[2], is_negated(gate))});
    } else if (is_negated(gate)) {
      push(rest, {});
      for (const Edge input : inputs) pending_.push_back(~input);
    } else {
      for (const Edge input : inputs) push(rest, {input});
    }
  }

  Edge name(Edge gate) {
    Literal& variable = names_[gate_of(gate)];
    if (variable == kTrueLiteral) variable = formula_.is_set(formula_.add_boolean());
    const Edge named = negate_if(edge_of(variable), is_negated(gate));
    if (!defined_[slot(gate)]) {
      defined_[slot(gate)] = true;
      const Edge unless = ~named;
      distribute(std::span(&unless, 1), gate);
    }
    return named;
  }

  // The clauses that `gate` comes to, if its inputs are literals alone; otherwise more than may be multiplied out.
  std::size_t flat_parts(Edge gate) const {
    const auto inputs = circuit_.inputs(gate_of(gate));
    return is_conjunction(gate) && std::ranges::none_of(inputs, is_gate) ? inputs.size() : kMaxProduct + 1;
  }

  void emit_next() {
    open_.assign(pending_.begin() + static_cast<std::ptrdiff_t>(starts_.back()), pending_.end());
    pending_.resize(starts_.back());
    starts_.pop_back();
    rest_.clear();
    gates_.clear();
    while (!open_.empty()) {
      const Edge edge = open_.back();
      open_.pop_back();
      if (!is_gate(edge)) {
        rest_.push_back(edge);
      } else if (uses_[slot(edge)] > 1) {
        rest_.push_back(name(edge));
      } else if (is_disjunction(edge)) {
        for (const Edge input : circuit_.inputs(gate_of(edge))) open_.push_back(~input);
      } else {
        gates_.push_back(edge);
      }
    }

    std::size_t product = 1;
    for (const Edge gate : gates_) product = std::min(product * flat_parts(gate), kMaxProduct + 1);
    const bool is_short = rest_.size() + gates_.size() <= kMaxCopied + 1;
    if (is_short && (gates_.size() == 1 || (!gates_.empty() && product <= kMaxProduct))) {
      rest_.insert(rest_.end(), gates_.begin() + 1, gates_.end());
      return distribute(rest_, gates_[0]);
    }
    for (const Edge gate : gates_) rest_.push_back(name(gate));
    clause_.clear();
    for (const Edge edge : rest_) clause_.push_back(literal_of(edge));
    formula_.add_clause(clause_);
  }

  const Circuit& circuit_;
  Formula& formula_;
  std::vector<std::uint32_t> uses_;
  std::vector<bool> defined_;
  Table<GateId, Literal> names_;
  // A stack of disjunctions still to be made into clauses.
  std::vector<Edge> pending_;
  std::vector<std::size_t> starts_;
  std::vector<Edge> open_;
  std::vector<Edge> rest_;
  std::vector<Edge> gates_;
  std::vector<Literal> clause_;
};

}  // namespace

void clausify(const Circuit& circuit, std::span<const Edge> roots, Formula& formula, const std::stop_token& stop) {
  Clausifier(circuit, formula).run(roots, stop);
}

}  // namespace localsmt::engine
