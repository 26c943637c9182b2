foreach(launcher mpirun srun)
  add_test(NAME Slurm.Jobs/${launcher} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/with-slurm
           ${CMAKE_CURRENT_SOURCE_DIR}/jobs_test $<TARGET_FILE:localsmt-batch> ${launcher})
  set_tests_properties(Slurm.Jobs/${launcher} PROPERTIES LABELS system SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
