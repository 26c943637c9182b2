# The sources of a module instantiate the same templates, so together they compile in less than half the time. They are
# written to stand alone, and so two of them share a unit only if neither can mistake the other's private names.

option(LOCALSMT_UNITE "Compile the sources of a module together" OFF)

# PRIVATE gets the names that a source declares in unnamed namespaces, where clang-format puts them at the margin.
# CALLED gets the names that it calls.
function(localsmt_read_names source private called)
  file(READ ${source} text)
  string(REGEX MATCHALL "[^A-Za-z0-9_.>:][A-Za-z0-9_]+\\(" calls "${text}")
  string(REGEX REPLACE "[^A-Za-z0-9_;]" "" calls "${calls}")
  set(${called} ${calls} PARENT_SCOPE)

  # These characters mean something in a list.
  string(REGEX REPLACE "[][;\\\\]" "(" text "${text}")
  string(REGEX MATCHALL "\n(}  // namespace|[a-zA-Z(])[^\n]*" lines "${text}")
  set(names "")
  set(inside OFF)
  foreach(line IN LISTS lines)
    if(line STREQUAL "\nnamespace {")
      set(inside ON)
    elseif(line STREQUAL "\n}  // namespace")
      set(inside OFF)
    elseif(inside AND NOT line MATCHES "^\n(namespace |using [^=]*$)"
           AND line MATCHES "([A-Za-z0-9_]+)( final)?( [=:{]|[({])")
      list(APPEND names ${CMAKE_MATCH_1})
    endif()
  endforeach()
  set(${private} ${names} PARENT_SCOPE)
endfunction()

# localsmt_unite(TARGET SOURCE...): each source joins the first unit that keeps none of its names private.
function(localsmt_unite target)
  if(NOT LOCALSMT_UNITE AND NOT LOCALSMT_QUICK_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} affects_others REGEX "^(#define |void\\* operator new)")
    if(affects_others)
      continue()
    endif()
    localsmt_read_names(${source} private called)
    foreach(candidate RANGE ${ARGC})
      set(unit ${candidate})
      set(untouched ${taken_${unit}})
      list(REMOVE_ITEM untouched ${private} ${called})
      if("${untouched}" STREQUAL "${taken_${unit}}")
        break()
      endif()
    endforeach()
    list(APPEND taken_${unit} ${private})
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${unit})
  endforeach()
endfunction()
