localsmt_test(diff_test unit batch_diff)
