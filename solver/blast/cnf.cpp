#include "blast/cnf.h"

#include <algorithm>

#include "formula/interrupt.h"

namespace localsmt::engine {

void Cnf::add(std::span<const Bit> clause) {
  if (std::ranges::find(clause, kOne) != clause.end()) return;
  if (++clauses_ > max_clauses_) throw TooManyClauses();
  poll(stop_);
  for (const Bit bit : clause) {
    if (bit != kZero) dimacs_.push_back(static_cast<std::int32_t>(bit));
  }
  dimacs_.push_back(0);
}

std::pair<Bit, bool> Cnf::share(Operation operation, std::array<Bit, 3> inputs) {
  std::sort(inputs.begin(), inputs.end());
  auto hash = static_cast<std::uint64_t>(operation);
  for (const Bit input : inputs) hash = mix_hash(hash, static_cast<std::uint32_t>(input));
  const std::uint32_t id = gate_index_.intern(
      hash, static_cast<std::uint32_t>(gates_.size()),
      [&](std::uint32_t other) { return gates_[other].operation == operation && gates_[other].inputs == inputs; });
  const bool is_new = id == gates_.size();
  if (is_new) gates_.push_back({operation, inputs, fresh()});
  return {gates_[id].output, is_new};
}

Bit Cnf::both(Bit a, Bit b) {
  if (a == kZero || b == kZero || a == ~b) return kZero;
  if (a == kOne || a == b) return b;
  if (b == kOne) return a;
  const auto [out, is_new] = share(Operation::kAnd, {a, b, kOne});
  if (is_new) {
    add({~out, a});
    add({~out, b});
    add({out, ~a, ~b});
  }
  return out;
}

Bit Cnf::differ(Bit a, Bit b) {
  if (a == b || a == ~b) return a == b ? kZero : kOne;
  if (a == kOne || a == kZero) return negate_if(b, a == kOne);
  if (b == kOne || b == kZero) return negate_if(a, b == kOne);
  const auto [out, is_new] = share(Operation::kXor, {a, b, kOne});
  if (is_new) {
    for (const bool flip : {false, true}) {
      add({~out, negate_if(a, flip), negate_if(b, flip)});
      add({out, negate_if(a, flip), negate_if(b, !flip)});
    }
  }
  return out;
}

std::array<Bit, 2> Cnf::add_three(Bit a, Bit b, Bit c) {
  for (int turn = 0; turn < 3; ++turn, std::swap(a, b), std::swap(b, c)) {
    if (c == kZero) return {differ(a, b), both(a, b)};
    if (c == kOne) return {~differ(a, b), either(a, b)};
    if (a == b) return {c, a};
    if (a == ~b) return {~c, c};
  }
  const auto [sum, is_new] = share(Operation::kAdder, {a, b, c});
  const Bit carry = is_new ? fresh() : Bit{static_cast<std::int32_t>(sum) + 1};
  if (!is_new) return {sum, carry};
  for (const bool flip : {false, true}) {
    const Bit x = negate_if(a, flip);
    const Bit y = negate_if(b, flip);
    const Bit z = negate_if(c, flip);
    const Bit s = negate_if(sum, flip);
    const Bit k = negate_if(carry, flip);
    add({~x, ~y, k});
    add({~x, ~z, k});
    add({~y, ~z, k});
    add({~x, ~y, ~z, s});
    // Through the carry, which propagates more than the parity's own clauses do.
    for (const Bit input : {x, y, z}) add({~input, k, s});
  }
  return {sum, carry};
}

}  // namespace localsmt::engine
