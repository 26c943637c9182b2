# The engine as a library: LocalSMT::localsmt, for add_subdirectory, FetchContent and find_package alike.

set(public_headers ${PROJECT_SOURCE_DIR}/solver/api/include)

# The engine's own headers stay out of a dependent's reach.
add_library(localsmt_interface INTERFACE)
add_library(LocalSMT::localsmt ALIAS localsmt_interface)
target_include_directories(localsmt_interface INTERFACE ${public_headers})
target_compile_features(localsmt_interface INTERFACE cxx_std_20)
target_link_libraries(localsmt_interface INTERFACE $<LINK_ONLY:solver_api>)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# What is installed is one archive of all the modules that solver_api needs, so that their names stay private.
set(pending solver_api)
set(modules "")
while(pending)
  list(POP_FRONT pending module)
  list(APPEND modules ${module})
  get_target_property(needed ${module} LINK_LIBRARIES)
  list(FILTER needed INCLUDE REGEX "^solver_")
  list(APPEND pending ${needed})
  list(REMOVE_ITEM pending ${modules})
endwhile()
list(TRANSFORM modules REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>" OUTPUT_VARIABLE objects)
add_library(localsmt_archive STATIC ${objects})
set_target_properties(localsmt_archive PROPERTIES OUTPUT_NAME localsmt LINKER_LANGUAGE CXX)
install(TARGETS localsmt_archive)
install(DIRECTORY ${public_headers}/ TYPE INCLUDE)

# Dependencies that we built go with it. For the others the package remembers where they were.
set(private_libraries cadical gmp z bz2 lzma zstd fmt)
set(system_folders "")
foreach(library IN LISTS private_libraries)
  if(TARGET dependency_${library} OR TARGET build_${library})
    install(FILES ${PROJECT_BINARY_DIR}/dependencies/lib/lib${library}.a DESTINATION ${CMAKE_INSTALL_LIBDIR}/localsmt)
  elseif(library STREQUAL "fmt")
    get_target_property(file fmt::fmt LOCATION)
    cmake_path(GET file PARENT_PATH folder)
    list(APPEND system_folders ${folder})
  else()
    cmake_path(GET ${library}_LIBRARY PARENT_PATH folder)
    list(APPEND system_folders ${folder})
  endif()
endforeach()
list(REMOVE_DUPLICATES system_folders)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/LocalSMT)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/LocalSMTConfig.cmake.in package/LocalSMTConfig.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/LocalSMTConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})
