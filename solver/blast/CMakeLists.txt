localsmt_module(solver_blast solver_preprocess deps::cadical)
