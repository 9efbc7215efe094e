# An outside project, which knows Seawall only as an installed package.
cmake_minimum_required(VERSION 3.24)
project(outside LANGUAGES CXX)

find_package(seawall 0.1 REQUIRED)
add_executable(depots ../../examples/depots.cpp)
target_link_libraries(depots PRIVATE seawall::seawall)
