localsmt_module(solver_cli solver_smtlib solver_strategy CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)

add_executable(localsmt main.cpp)
target_link_libraries(localsmt PRIVATE solver_cli)
localsmt_warnings(localsmt)

# Loading the shared C++ runtime takes longer than solving an easy file. The sanitizers need it shared.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" LOCALSMT_HAS_STATIC_RUNTIME)
if(LOCALSMT_HAS_STATIC_RUNTIME AND NOT LOCALSMT_SANITIZE AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_options(localsmt PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed,--gc-sections)
endif()

install(TARGETS localsmt)
