if(LOCALSMT_WITH_MPI)
  localsmt_test(diff_test unit batch_diff)
endif()
