cmake_minimum_required(VERSION 3.22)
project(LocalSMT VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Finds models of SMT-LIB integer formulas, and farms benchmarks out over MPI")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(LOCALSMT_WITH_MPI "Build localsmt-batch" ${PROJECT_IS_TOP_LEVEL})
option(LOCALSMT_TESTS "Build the tests, generators and benchmarks" ${PROJECT_IS_TOP_LEVEL})

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# A cluster's MPI and other libraries lie outside the loader's path, and their modules may not be loaded in a job.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

include(GNUInstallDirs)
include(cmake/Modules.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(solver)
if(LOCALSMT_WITH_MPI)
  localsmt_add_folders(mpi_driver)
endif()
if(LOCALSMT_TESTS)
  enable_testing()
  localsmt_add_folders(tests)
endif()

if(TARGET solver_api)
  include(cmake/Library.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
