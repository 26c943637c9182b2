if(LOCALSMT_WITH_MPI)
  localsmt_test(report_test unit batch_report)
endif()
