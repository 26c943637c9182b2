if(LOCALSMT_WITH_MPI)
  localsmt_test(document_test unit batch_document)
endif()
