if(LOCALSMT_WITH_MPI)
  localsmt_test(catalog_test unit batch_catalog)
endif()
