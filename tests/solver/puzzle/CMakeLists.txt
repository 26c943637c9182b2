localsmt_test(puzzle_test unit solver_strategy solver_smtlib fmt::fmt)
