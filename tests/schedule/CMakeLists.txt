if(LOCALSMT_WITH_MPI)
  localsmt_test(schedule_test unit batch_schedule)
endif()
