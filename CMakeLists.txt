cmake_minimum_required(VERSION 3.24)
project(seawall VERSION 0.1.0 DESCRIPTION "Exact two-stage robust optimization" LANGUAGES C CXX)

option(SEAWALL_TESTS "Build the tests, which need GoogleTest" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wshadow)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 warns falsely wherever strings are joined.
endif()

include(cmake/Libraries.cmake)
include(cmake/Highs.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(seawall STATIC ${sources} ${deflate_objects})
add_library(seawall::seawall ALIAS seawall)
set_target_properties(seawall PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(seawall PUBLIC cxx_std_20)
target_include_directories(seawall PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" PRIVATE src)
target_link_libraries(seawall PRIVATE Threads::Threads ${CMAKE_DL_LIBS} ${deflate_library} $<BUILD_INTERFACE:deflate>
  $<BUILD_INTERFACE:highs::highs> $<BUILD_INTERFACE:fmt::fmt-header-only>
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(seawall_command ${command_sources})
set_target_properties(seawall_command PROPERTIES OUTPUT_NAME seawall)
target_include_directories(seawall_command PRIVATE src)
target_compile_definitions(seawall_command PRIVATE SEAWALL_VERSION="${PROJECT_VERSION}")
target_link_libraries(seawall_command PRIVATE seawall CLI11::CLI11 fmt::fmt-header-only)

include(cmake/Install.cmake)

if(SEAWALL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
