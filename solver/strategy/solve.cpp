// Terms, clauses, smaller clauses, search, and back: undo, decode, check.
#include "strategy/solve.h"

#include <new>

#include "check/model_check.h"
#include "encode/encode.h"
#include "preprocess/components.h"
#include "preprocess/passes.h"
#include "strategy/head_start.h"
#include "strategy/schedule.h"
#include "strategy/stopwatch.h"

namespace localsmt::engine {
namespace {

constexpr std::size_t kLargeProgram = 10'000;

template <class Phase>
auto timed(double& seconds, Phase phase) {
  const Stopwatch watch(seconds);
  return phase();
}

void count_sizes(const Formula& formula, SolveStats& stats) {
  for (const Interval& domain : formula.domains())
    ++(domain.is_boolean() ? stats.boolean_variables : stats.integer_variables);
  stats.atoms += formula.atoms().size() - 1;
  stats.clauses += formula.clauses().size();
}

GiveUp find_model(const TermStore& terms, std::span<const TermId> assertions, const SolveOptions& options,
                  const std::stop_token& stop, SolveResult& result) {
  SolveStats& stats = result.stats;
  const auto accept = [&](Model model) {
    if (complete_and_check(terms, assertions, model).validity != Validity::kValid) return GiveUp::kModelRejected;
    result.model = std::move(model);
    return GiveUp::kNone;
  };
  const auto accept_values = [&](const Assignment& values) {
    const Stopwatch watch(stats.check_seconds);
    Model model;
    model.values.assign(values.begin(), values.end());
    return accept(std::move(model));
  };
  const TermShapes shapes = find_shapes(terms, assertions, stop);
  if (const auto values = run_head_start(shapes, options, stop, stats)) return accept_values(*values);

  Encoding encoding = timed(stats.encode_seconds, [&] { return encode(terms, assertions, stop); });
  Workspace workspace(std::move(encoding.formula), stop);
  const std::vector<Part> parts = timed(stats.simplify_seconds, [&] {
    // Clause learning is done with a large program sooner than the passes would be.
    const bool is_left_alone =
        shapes.is_program && options.preset == Preset::kHybrid && workspace.formula().size() > kLargeProgram;
    if (!is_left_alone) simplify(workspace);
    workspace.forget_occurrences();
    return workspace.formula().is_refuted() ? std::vector<Part>() : split_components(workspace.formula(), stop);
  });
  const GiveUp no_model = encoding.keeps_all_models ? GiveUp::kRefuted : GiveUp::kExhausted;
  if (workspace.formula().is_refuted()) return no_model;
  for (const Part& part : parts) count_sizes(part.formula, stats);

  Assignment values = smallest_assignment(workspace.formula());
  Assignment start;
  if (options.start != nullptr) start.assign(options.start->values.begin(), options.start->values.end());
  for (const Part& part : parts) {
    const Verdict verdict =
        run_schedule(part.formula, part.own_values(start), options, stop, stats, result.spent, shapes);
    if (!verdict.model) return verdict.reason == GiveUp::kRefuted ? no_model : verdict.reason;
    if (verdict.is_of_terms) return accept_values(*verdict.model);
    part.copy_back(*verdict.model, values);
  }
  if (parts.empty()) stats.winner = "simplify";

  const Stopwatch watch(stats.check_seconds);
  workspace.undo(values);
  return accept(encoding.decoder.decode(workspace.formula(), values));
}

}  // namespace

SolveResult solve(const TermStore& terms, std::span<const TermId> assertions, const SolveOptions& options,
                  const std::stop_token& stop) {
  SolveResult result;
  SolveStats& stats = result.stats;
  double total_seconds = 0;
  try {
    result.reason = timed(total_seconds, [&] { return find_model(terms, assertions, options, stop, result); });
  } catch (const Interrupted&) {
    result.reason = GiveUp::kStopped;
  } catch (const std::bad_alloc&) {
    result.reason = GiveUp::kMemory;
  }
  if (!result.model) stats.winner.clear();
  stats.search_seconds = total_seconds - stats.encode_seconds - stats.simplify_seconds - stats.check_seconds;
  return result;
}

}  // namespace localsmt::engine
