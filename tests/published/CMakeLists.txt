if(LOCALSMT_WITH_MPI)
  localsmt_test(published_test unit batch_published)
endif()
