localsmt_test(verdict_test unit batch_verdict)
