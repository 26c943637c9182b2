find_program(LOCALSMT_PYTHON python3 HINTS /usr/bin REQUIRED)
# Its cases run side by side, and wait for leases that a busy machine would let run out.
add_test(NAME Hosts COMMAND ${LOCALSMT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run)
set_tests_properties(Hosts PROPERTIES LABELS system TIMEOUT 1200 SKIP_RETURN_CODE 77 RUN_SERIAL ON
                     ENVIRONMENT LOCALSMT_BIN_DIR=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
