cmake_minimum_required(VERSION 3.22)
project(LocalSMTExample LANGUAGES CXX)

find_package(LocalSMT REQUIRED)

add_executable(example example.cpp)
target_link_libraries(example PRIVATE LocalSMT::localsmt)
