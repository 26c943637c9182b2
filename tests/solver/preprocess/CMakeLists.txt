localsmt_test(preprocess_test unit solver_lazy)
