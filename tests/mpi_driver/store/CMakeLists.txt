localsmt_test(store_test unit batch_store)
