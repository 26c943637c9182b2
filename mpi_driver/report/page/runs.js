// The runs as report_html.cpp packs them, and the scores of any selection of instances. An instance is its index. The scores
// are those of scores.cpp; a test holds the two together.

const RESULT = Object.fromEntries(data.results.map((name, code) => [name, code]));
const FAULTS = ["wrong", "crash", "error"];
const instanceNames = data.instances.file.map((file, at) => data.folders[data.instances.folder[at]] + file);
const allInstances = instanceNames.map((_, at) => at);
const familyOf = (instance) => data.families[data.instances.family[instance]];

// Per instance: `first` run, `share` of the seeds that solve it, `penalty` for PAR-2, and the `results` seen, as bits.
function unpackSolver(packed, index) {
  const count = allInstances.length;
  const solver = {...packed, index, reason: data.reasons.codes[index], first: new Uint32Array(count + 1), share: new Float64Array(count),
                  penalty: new Float64Array(count), results: new Uint16Array(count)};
  for (let instance = 0, run = 0; instance < count; ++instance) {
    const runs = packed.run_count[instance];
    let solved = 0;
    let seconds = 0;
    for (const end = run + runs; run < end; ++run) {
      solver.results[instance] |= 1 << packed.result[run];
      if (packed.result[run] !== RESULT.sat) continue;
      ++solved;
      seconds += packed.wall_ms[run] / 1000;
    }
    if (runs === 0) solver.results[instance] = 1 << RESULT.pending;
    solver.first[instance + 1] = run;
    solver.share[instance] = runs ? solved / runs : 0;
    solver.penalty[instance] = runs ? (seconds + (runs - solved) * 2 * data.cutoff) / runs : 2 * data.cutoff;
  }
  return solver;
}

const solvers = data.solvers.map(unpackSolver);
const measured = solvers.filter((solver) => !solver.portfolio);

const hasResult = (solver, instance, name) => (solver.results[instance] >> RESULT[name] & 1) === 1;
const runsOf = (solver, instance) =>
  Array.from({length: solver.run_count[instance]}, (_, offset) => solver.first[instance] + offset);

function solvedTimes(solver, instance) {
  const times = [];
  for (let run = solver.first[instance]; run < solver.first[instance + 1]; ++run) {
    if (solver.result[run] === RESULT.sat) times.push(solver.wall_ms[run] / 1000);
  }
  return times.sort((a, b) => a - b);
}

// The lower median over the seeds; Infinity where that run did not solve.
const medianTime = (solver, instance) => solvedTimes(solver, instance)[(solver.run_count[instance] - 1) >> 1] ?? Infinity;

function solvesAlone(solver, instance) {
  return solver.share[instance] > 0 && measured.every((other) =>
    other === solver || (other.share[instance] === 0 && !hasResult(other, instance, "pending")));
}

function tally(solver, instances) {
  let solved = 0;
  let partial = false;
  for (const instance of instances) {
    solved += solver.share[instance];
    partial ||= hasResult(solver, instance, "pending");
  }
  return {solved, partial};
}

const isUnchecked = (solver, run) =>
  data.words[solver.model[run]] === "unchecked" && [RESULT.sat, RESULT.unknown].includes(solver.result[run]);
const solvedByAll = (instance) => measured.every((solver) => solver.share[instance] === 1);

// Total and geometric mean, over instances that the solver always solves.
function timesOn(solver, instances) {
  let total = 0;
  let logarithms = 0;
  for (const instance of instances) {
    total += solver.penalty[instance];
    logarithms += Math.log(Math.max(solver.penalty[instance], 0.001));
  }
  return [total, Math.exp(logarithms / instances.length)];
}

function scoreOf(solver, instances) {
  const score = {...tally(solver, instances), par2: 0, alone: 0, unchecked: 0, runs: data.results.map(() => 0),
                 bySeed: solver.seeds.map(() => 0)};
  for (const instance of instances) {
    score.par2 += solver.penalty[instance] / instances.length;
    score.alone += solvesAlone(solver, instance);
    for (let run = solver.first[instance]; run < solver.first[instance + 1]; ++run) {
      ++score.runs[solver.result[run]];
      score.unchecked += isUnchecked(solver, run);
      score.bySeed[solver.seed[run]] += solver.result[run] === RESULT.sat;
    }
  }
  return score;
}

// For each instance, the solver that solves it under most seeds, and among those the fastest.
const bestSolvers = allInstances.map((instance) => measured.reduce((best, solver) =>
  (solver.share[instance] - best.share[instance] || best.penalty[instance] - solver.penalty[instance]) > 0 ? solver : best));
const bestSolver = (instance) => bestSolvers[instance];

function virtualBestScore(instances) {
  const score = {solved: 0, par2: 0, partial: measured.some((solver) => tally(solver, instances).partial)};
  for (const instance of instances) {
    const best = bestSolver(instance);
    score.solved += best.share[instance];
    score.par2 += best.penalty[instance] / instances.length;
  }
  return score;
}

// Flags the highest values; as in the paper, none where all are equal.
function bestOf(values) {
  const highest = Math.max(...values);
  const flags = values.map((value) => value > highest - 1e-9);
  return flags.includes(false) ? flags : flags.map(() => false);
}

// "0.213 s" or "timeout" where the seeds agree, else "2/3 sat, 1/3 crash".
function outcomeText(solver, instance) {
  const results = runsOf(solver, instance).map((run) => solver.result[run]);
  const kinds = [...new Set(results)].sort((a, b) => a - b);
  if (kinds.length === 0) return "not run";
  if (kinds.length === 1) return kinds[0] === RESULT.sat ? formatSeconds(medianTime(solver, instance)) : data.results[kinds[0]];
  return kinds.map((kind) => `${results.filter((result) => result === kind).length}/${results.length} ${data.results[kind]}`)
    .join(", ");
}
