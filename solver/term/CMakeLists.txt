localsmt_module(solver_term deps::gmp)
