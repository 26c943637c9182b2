localsmt_module(batch_cli batch_campaign batch_diff batch_farm batch_report common_quantities CLI11::CLI11)

add_executable(localsmt-batch main.cpp)
target_link_libraries(localsmt-batch PRIVATE batch_cli)
target_compile_definitions(localsmt-batch PRIVATE LOCALSMT_VERSION="${PROJECT_VERSION}")
localsmt_warnings(localsmt-batch)
# It checks models with the localsmt beside it.
add_dependencies(localsmt-batch localsmt)
install(TARGETS localsmt-batch)
