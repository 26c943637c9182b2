add_test(NAME localsmt_program
         COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/program_test.py $<TARGET_FILE:localsmt> ${PROJECT_SOURCE_DIR}/../shared)
set_tests_properties(localsmt_program PROPERTIES LABELS system TIMEOUT 600)
