localsmt_test(api_test unit solver_api)
