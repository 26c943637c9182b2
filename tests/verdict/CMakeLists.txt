if(LOCALSMT_WITH_MPI)
  localsmt_test(verdict_test unit batch_verdict)
endif()
