foreach(name program optimization z3)
  add_test(NAME localsmt_${name} COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py $<TARGET_FILE:localsmt>
                                         ${PROJECT_SOURCE_DIR}/../shared)
  set_tests_properties(localsmt_${name} PROPERTIES LABELS system TIMEOUT 600)
endforeach()
