localsmt_module(test_generators fmt::fmt)

add_executable(localsmt-generate main.cpp)
target_link_libraries(localsmt-generate PRIVATE test_generators CLI11::CLI11)
localsmt_warnings(localsmt-generate)
