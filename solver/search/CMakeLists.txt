localsmt_module(solver_search solver_formula)
target_link_libraries(solver_search PRIVATE $<BUILD_INTERFACE:hwy_headers>)
