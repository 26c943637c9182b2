# Finds, downloads, verifies and unpacks the pinned source archives.

set(LOCALSMT_ARCHIVES ${CMAKE_CURRENT_BINARY_DIR}/archives CACHE PATH
    "The folder of source archives; those that are missing are downloaded into it")
set(LOCALSMT_MIRROR "" CACHE STRING "The URL of a folder to download archives from, in place of their upstream sites")

include(${CMAKE_CURRENT_LIST_DIR}/Pins.cmake)

function(localsmt_verify name archive)
  file(SHA256 ${archive} hash)
  if(NOT hash IN_LIST pin_${name}_hashes)
    list(GET pin_${name}_hashes 0 expected)
    message(FATAL_ERROR "${archive} is not the pinned release of ${name}: its SHA-256 is ${hash}, not ${expected}. "
                        "Remove it, and try again.")
  endif()
endfunction()

# Sets `result` to the path of the verified archive of `name`.
function(localsmt_archive name result)
  foreach(file IN LISTS pin_${name}_files)
    if(EXISTS ${LOCALSMT_ARCHIVES}/${file})
      localsmt_verify(${name} ${LOCALSMT_ARCHIVES}/${file})
      set(${result} ${LOCALSMT_ARCHIVES}/${file} PARENT_SCOPE)
      return()
    endif()
  endforeach()

  list(GET pin_${name}_files 0 file)
  set(archive ${LOCALSMT_ARCHIVES}/${file})
  set(url ${pin_${name}_url})
  if(LOCALSMT_MIRROR)
    set(url ${LOCALSMT_MIRROR}/${file})
  endif()
  message(NOTICE "Downloading ${url}")
  file(DOWNLOAD ${url} ${archive}.part STATUS status TLS_VERIFY ON INACTIVITY_TIMEOUT 60)
  list(POP_FRONT status code)
  if(NOT code EQUAL 0)
    file(REMOVE ${archive}.part)
    message(FATAL_ERROR "Could not download ${url}: ${status}. Install ${name}, or put ${file} into "
                        "${LOCALSMT_ARCHIVES}, or name another folder with -DLOCALSMT_ARCHIVES=...")
  endif()
  localsmt_verify(${name} ${archive}.part)
  file(RENAME ${archive}.part ${archive})
  set(${result} ${archive} PARENT_SCOPE)
endfunction()

# Sets `result` to the folder of the sources of `name`. They are unpacked once for each build folder and pin.
function(localsmt_unpack name result)
  list(GET pin_${name}_hashes 0 hash)
  string(SUBSTRING ${hash} 0 8 hash)
  set(source ${PROJECT_BINARY_DIR}/dependencies/${name}-${hash})
  if(NOT EXISTS ${source})
    localsmt_archive(${name} archive)
    if(name STREQUAL "boost")
      # The rest is most of a gigabyte.
      set(only PATTERNS */boost/* */libs/mpi/src/* */libs/serialization/src/* */LICENSE_1_0.txt)
    endif()
    file(REMOVE_RECURSE ${source}.part)
    file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${source}.part ${only})
    file(GLOB top ${source}.part/*)
    file(RENAME ${top} ${source})
    file(REMOVE_RECURSE ${source}.part)
  endif()
  set(${result} ${source} PARENT_SCOPE)
endfunction()
