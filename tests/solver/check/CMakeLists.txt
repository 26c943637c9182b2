localsmt_test(check_test unit solver_check solver_smtlib)
