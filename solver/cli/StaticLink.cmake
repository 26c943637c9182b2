# Loading shared libraries takes longer than solving an easy file, so the program is linked statically where it can be.

option(LOCALSMT_STATIC "Link localsmt statically where every library has an archive" ON)

include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LINK_OPTIONS -static)
# Before glibc 2.34, a static link silently leaves out parts of the thread library.
check_cxx_source_compiles("
  #include <cmath>
  #include <thread>
  static_assert(__GLIBC_PREREQ(2, 34));
  int main(int count, char**) { std::thread([] {}).join(); return std::log(count) > 1; }" LOCALSMT_CAN_LINK_STATICALLY)
cmake_pop_check_state()

# The archive beside an imported library, or a false value.
function(localsmt_archive_of library result)
  get_target_property(imported ${library} IMPORTED)
  if(NOT imported)
    # Built from source, and so an archive already.
    set(${result} ${library} PARENT_SCOPE)
    return()
  endif()
  get_target_property(file ${library} LOCATION)
  string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive "${file}")
  if(archive STREQUAL file)
    set(${result} ${library} PARENT_SCOPE)
  elseif(EXISTS ${archive})
    set(${result} ${archive} PARENT_SCOPE)
  else()
    set(${result} NOTFOUND PARENT_SCOPE)
  endif()
endfunction()

function(localsmt_link_program program top_module)
  set(pending ${top_module})
  set(modules "")
  set(archives "")
  while(pending)
    list(POP_FRONT pending target)
    if(target MATCHES "^(solver|common)_" AND NOT target IN_LIST modules)
      list(APPEND modules ${target})
      get_target_property(needed ${target} LINK_LIBRARIES)
      if(needed)
        list(APPEND pending ${needed})
      endif()
    elseif(target MATCHES "^(deps|fmt)::")
      localsmt_archive_of(${target} archive)
      list(APPEND archives ${archive})
    endif()
  endwhile()
  if(NOT LOCALSMT_STATIC OR NOT LOCALSMT_CAN_LINK_STATICALLY OR "NOTFOUND" IN_LIST archives)
    target_link_libraries(${program} PRIVATE ${top_module})
    return()
  endif()
  # By file, since the modules' targets would bring their shared libraries along.
  list(TRANSFORM modules REPLACE "(.+)" "$<TARGET_FILE:\\1>" OUTPUT_VARIABLE files)
  list(REMOVE_DUPLICATES archives)
  add_dependencies(${program} ${modules})
  target_link_libraries(${program} PRIVATE -Wl,--start-group ${files} -Wl,--end-group ${archives})
  target_link_options(${program} PRIVATE -static)
  set_target_properties(${program} PROPERTIES SKIP_BUILD_RPATH ON INSTALL_RPATH "" INSTALL_RPATH_USE_LINK_PATH OFF)
endfunction()
