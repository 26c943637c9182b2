if(LOCALSMT_WITH_MPI)
  localsmt_test(store_test unit batch_store)
endif()
