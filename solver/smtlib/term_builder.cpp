#include "smtlib/term_builder.h"

#include <algorithm>

#include "smtlib/affine_folder.h"

namespace localsmt::engine {
namespace {

constexpr TermId kNotExpanded{UINT32_MAX};

std::uint32_t count_of(const auto& container) { return static_cast<std::uint32_t>(container.size()); }

}  // namespace

void TermBuilder::keep_first_terms(std::size_t count) {
  TermStore kept;
  while (kept.size() < count) {
    const auto term = make_id<TermId>(kept.size());
    if (terms_.kind(term) == Kind::kVariable) {
      kept.variable(terms_.sort(term));
    } else if (terms_.kind(term) == Kind::kNumeral) {
      kept.numeral(terms_.value(term));
    } else {
      kept.apply(terms_.kind(term), terms_.arguments(term));
    }
  }
  terms_ = std::move(kept);
  calls_.clear();
  call_arguments_.clear();
  call_index_ = HashIndex();
}

TermId TermBuilder::apply(Kind kind, std::span<const TermId> operands) {
  arguments_made_ += operands.size();
  if (!defining_ || std::ranges::none_of(operands, is_pattern)) return terms_.apply(kind, operands);
  const Sort result = kind == Kind::kIte ? sort(operands[1]) : kind >= Kind::kAdd ? Sort::kInt : Sort::kBool;
  return add_pattern(Pattern::Form::kApply, kind, result, {}, operands);
}

std::vector<TermId> TermBuilder::begin_function(std::span<const Sort> sorts) {
  defining_ = true;
  functions_.add({{sorts.begin(), sorts.end()}, count_of(patterns_)});
  std::vector<TermId> parameters;
  for (const Sort of : sorts) parameters.push_back(add_pattern(Pattern::Form::kParameter, {}, of, {}, {}));
  return parameters;
}

FunctionId TermBuilder::end_function(TermId body) {
  Function& function = functions_.back();
  function.body = body;
  AffineFolder(*this).fold_newest_function();
  function.pattern_count = count_of(patterns_) - function.first_pattern;
  defining_ = false;
  return make_id<FunctionId>(functions_.size() - 1);
}

std::optional<TermId> TermBuilder::call(FunctionId function, std::span<const TermId> operands) {
  if (std::ranges::none_of(operands, is_pattern)) return expand(function, operands);
  return add_pattern(Pattern::Form::kCall, {}, result_sort(function), function, operands);
}

TermId TermBuilder::add_pattern(Pattern::Form form, Kind kind, Sort result, FunctionId callee,
                                std::span<const TermId> operands) {
  patterns_.push_back({form, kind, result, callee, count_of(pattern_arguments_), count_of(operands)});
  pattern_arguments_.insert(pattern_arguments_.end(), operands.begin(), operands.end());
  return make_id<TermId>(kPatternBit + patterns_.size() - 1);
}

std::uint32_t TermBuilder::remember_call(FunctionId function, std::span<const TermId> operands) {
  std::uint64_t hash = mix_hash(0, index(function));
  for (const TermId operand : operands) hash = mix_hash(hash, index(operand));
  const std::uint32_t number = call_index_.intern(hash, count_of(calls_), [&](std::uint32_t other) {
    return calls_[other].function == function &&
           std::equal(operands.begin(), operands.end(), call_arguments_.begin() + calls_[other].first_argument);
  });
  if (number == calls_.size()) {
    calls_.push_back({function, count_of(call_arguments_), kNotExpanded});
    call_arguments_.insert(call_arguments_.end(), operands.begin(), operands.end());
  }
  return number;
}

// `values` is a stack that holds, for each open call, the terms that its patterns have become so far.
std::optional<TermId> TermBuilder::expand(FunctionId outermost, std::span<const TermId> outermost_operands) {
  struct OpenCall {
    std::uint32_t call;
    std::size_t base;
  };
  std::vector<OpenCall> open;
  std::vector<TermId> values;
  std::vector<TermId> operands;
  const auto enter = [&](FunctionId callee, std::span<const TermId> passed) {
    const std::uint32_t number = remember_call(callee, passed);
    if (calls_[number].result != kNotExpanded) return values.push_back(calls_[number].result);
    open.push_back({number, values.size()});
    values.insert(values.end(), passed.begin(), passed.end());
  };

  enter(outermost, outermost_operands);
  for (std::size_t steps = 0; !open.empty(); ++steps) {
    if (steps > kMaxExpansion) return std::nullopt;
    const OpenCall top = open.back();
    const Function& function = functions_[calls_[top.call].function];
    const auto value_of = [&](TermId term) {
      return is_pattern(term) ? values[top.base + pattern_number(term) - function.first_pattern] : term;
    };
    const std::size_t done = values.size() - top.base;
    if (done == function.pattern_count) {
      const TermId result = calls_[top.call].result = value_of(function.body);
      values.resize(top.base);
      values.push_back(result);
      open.pop_back();
      continue;
    }
    const Pattern& next = patterns_[function.first_pattern + done];
    operands.clear();
    for (const TermId argument : arguments(next)) operands.push_back(value_of(argument));
    steps += operands.size() / 4;
    if (next.form == Pattern::Form::kCall) {
      enter(next.callee, operands);
    } else {
      values.push_back(apply(next.kind, operands));
    }
  }
  return values.back();
}

}  // namespace localsmt::engine
