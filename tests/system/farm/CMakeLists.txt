localsmt_test(farm_test system batch_process batch_store)
target_compile_definitions(farm_test PRIVATE LOCALSMT_MPIEXEC="${MPIEXEC_EXECUTABLE}")
add_dependencies(farm_test localsmt-batch)
