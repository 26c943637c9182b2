localsmt_test(catalog_test unit batch_catalog)
