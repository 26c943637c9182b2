foreach(library z bz2 lzma zstd)
  if(NOT TARGET deps::${library})
    find_library(${library}_LIBRARY ${library} REQUIRED)
    add_library(deps::${library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(deps::${library} PROPERTIES IMPORTED_LOCATION ${${library}_LIBRARY})
  endif()
endforeach()

localsmt_module(solver_io deps::z deps::bz2 deps::lzma deps::zstd)
