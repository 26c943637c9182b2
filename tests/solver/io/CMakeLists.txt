localsmt_test(io_test unit solver_io)
