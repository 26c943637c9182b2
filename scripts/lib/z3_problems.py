"""Seeded scripts for scripts/bench/z3: problems to optimize, without (check-sat), and long dialogues."""
import random
import re


def total(terms):
    return "(+ 0 " + " ".join(terms) + ")"


def integers(names, low, high):
    return "".join(f"(declare-const {name} Int)(assert (<= {low} {name} {high}))\n" for name in names)


def booleans(names):
    return "".join(f"(declare-const {name} Bool)\n" for name in names)


def job_shop(text):
    """A file of QF_IDL/20220214-jobshop-BohanLi, with the deadline of each job's last task set free."""
    deadline = r"\(<= \(- (s\d+_\d+) ref\) (\d+)\)"
    latest = max(int(limit) for _, limit in re.findall(deadline, text))
    text = re.sub(deadline, lambda found: f"(<= (- {found[1]} ref) (- makespan {latest - int(found[2])}))", text)
    text = re.sub(r"\((check-sat|exit|set-logic \w+)\)", "", text)
    return "(declare-const makespan Int)\n" + text + "(minimize makespan)\n"


def knapsack(items, dimensions, copies):
    """Profits follow weights, as in Chu and Beasley's instances, and a third of everything fits."""
    draw = random.Random(items)
    names = [f"x{item}" for item in range(items)]
    rows = [[draw.randint(1, 1000) for _ in names] for _ in range(dimensions)]
    profits = [sum(column) // dimensions + draw.randint(1, 500) for column in zip(*rows)]

    def weighted(row):
        return total(f"(* {factor} {name})" for factor, name in zip(row, names))

    limits = "".join(f"(assert (<= {weighted(row)} {sum(row) * copies // 3}))\n" for row in rows)
    return integers(names, 0, copies) + limits + f"(maximize {weighted(profits)})\n"


def roster(people, days):
    """Three shifts a day are covered, with rest after nights and in each week; wishes have weights."""
    draw = random.Random(people * days)
    staff, shifts = range(people), range(3)

    def count(cells):
        return total(f"(ite w{p}_{d}_{s} 1 0)" for p, d, s in cells)

    lines = [booleans(f"w{p}_{d}_{s}" for p in staff for d in range(days) for s in shifts)]
    for d in range(days):
        lines += [f"(assert (= {count((p, d, s) for p in staff)} {people // (4 + s)}))" for s in shifts]
        for p in staff:
            lines.append(f"(assert (<= {count((p, d, s) for s in shifts)} 1))")
            if d + 1 < days:
                lines.append(f"(assert (=> w{p}_{d}_2 (not (or w{p}_{d + 1}_0 w{p}_{d + 1}_1))))")
            if d % 7 == 0:
                lines.append(f"(assert (<= 3 {count((p, e, s) for e in range(d, d + 7) for s in shifts)} 5))")
            lines += [f"(assert-soft (not w{p}_{d}_{s}) :weight {draw.randint(1, 9)})" for s in shifts
                      if draw.random() < 0.8]
    return "\n".join(lines) + "\n"


def soft_arithmetic(variables):
    """Ten weighted wishes for each variable: differences, sums, and choices between two of them."""
    draw = random.Random(variables)
    names = [f"x{number}" for number in range(variables)]

    def atom():
        a, b, c = draw.sample(names, 3)
        return draw.choice([f"(>= (- {a} {b}) {draw.randint(1, 25)})", f"(= {a} (+ {b} {draw.randint(0, 9)}))",
                            f"(<= (+ {a} (* 2 {b})) (+ {c} {draw.randint(0, 50)}))"])

    wishes = (atom() if draw.random() < 0.5 else f"(or {atom()} {atom()})" for _ in range(10 * variables))
    return integers(names, 0, 50) + "".join(f"(assert-soft {wish} :weight {draw.randint(1, 20)})\n" for wish in wishes)


def soft_clauses(variables):
    """Weighted partial MaxSAT: hard clauses of three literals, and soft ones of two."""
    draw = random.Random(variables)
    names = [f"p{number}" for number in range(variables)]

    def clause(length):
        return "(or " + " ".join(draw.choice([name, f"(not {name})"]) for name in draw.sample(names, length)) + ")"

    return (booleans(names) + "".join(f"(assert {clause(3)})\n" for _ in range(2 * variables)) +
            "".join(f"(assert-soft {clause(2)} :weight {draw.randint(1, 20)})\n" for _ in range(5 * variables)))


def generated():
    """Name, maker and arguments."""
    for maker, sizes in [(knapsack, [(30, 1, 1), (50, 5, 3), (100, 5, 1), (250, 10, 1), (1000, 2, 5)]),
                         (roster, [(8, 7), (12, 14), (20, 28), (40, 28), (60, 56)]),
                         (soft_arithmetic, [(10,), (60,), (400,)]), (soft_clauses, [(150,), (2000,)])]:
        for size in sizes:
            yield "-".join([maker.__name__, *map(str, size)]), maker, size


def puzzles():
    """Name, constants and assertions, each with over 1,000 models."""
    names = [f"x{number}" for number in range(10)]
    yield "sum", names, integers(names, 0, 20) + f"(assert (= {total(names)} 100))(assert (< x0 x1 x2))"
    queens = names + ["x10", "x11"]
    diagonals = "".join(f"(assert (distinct {' '.join(f'({sign} x{row} {row})' for row in range(12))}))" for sign in "+-")
    yield "queens", queens, integers(queens, 1, 12) + f"(assert (distinct {' '.join(queens)}))" + diagonals
    box = names[:3]
    yield "box", box, integers(box, 0, 11) + "(assert (<= (+ x0 (* 2 x1)) (+ x2 16)))"


def walk(steps, variables):
    """As a symbolic executor asks: each step takes back a few branches, and tries a new one."""
    draw = random.Random(steps)
    names = [f"x{number}" for number in range(variables)]
    lines, depth = [integers(names, 0, 100)], 0
    for _ in range(steps):
        a, b, c = draw.sample(names, 3)
        branch = draw.choice([f"(< {a} {b})", f"(> (+ {a} {b}) {draw.randint(0, 150)})", f"(distinct {a} {b})",
                              f"(= {a} (+ {b} {draw.randint(0, 9)}))", f"(<= (+ (* 2 {a}) {b}) (* 3 {c}))",
                              f"(> {a} {draw.randint(0, 110)})"])
        back = min(depth, draw.choice([0, 0, 1, 1, 2, 3]) + (depth > 20))
        depth += 1 - back
        lines.append("(pop 1)" * back + f"(push 1)(assert {branch})(check-sat)\n")
    return lines
