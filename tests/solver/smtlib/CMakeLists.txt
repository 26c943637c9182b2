localsmt_test(smtlib_test unit solver_smtlib)
