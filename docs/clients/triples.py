"""Asks about Pythagorean triples through pySMT's generic wrapper."""
from pysmt.logics import QF_NIA
from pysmt.shortcuts import INT, And, Equals, Int, Solver, Symbol, get_env

get_env().factory.add_generic_solver("localsmt", ["localsmt-z3", "-smt2", "-in"], [QF_NIA])

sides = a, b, c = [Symbol(name, INT) for name in "abc"]
with Solver(name="localsmt", logic=QF_NIA) as solver:
    solver.add_assertion(And(a > 0, a < b, b < c, c <= 15, Equals(a * a + b * b, c * c)))
    print("hypotenuses:", [length for length in range(16) if solver.is_sat(Equals(c, Int(length)))])
    solver.add_assertion(Equals(a + b + c, Int(30)))
    if solver.solve():
        print("perimeter 30:", [int(solver.get_py_value(side)) for side in sides])
