# Fills a folder with the source archives of all dependencies, for a build on a machine that is offline:
#   cmake -DLOCALSMT_ARCHIVES=FOLDER -P cmake/DownloadArchives.cmake
cmake_minimum_required(VERSION 3.22)

include(${CMAKE_CURRENT_LIST_DIR}/dependencies/Archives.cmake)
foreach(name IN LISTS LOCALSMT_PINNED)
  localsmt_archive(${name} archive)
  message(STATUS ${archive})
endforeach()
