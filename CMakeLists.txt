cmake_minimum_required(VERSION 3.24)
project(seawall VERSION 0.1.0 DESCRIPTION "Exact two-stage robust optimization" LANGUAGES C CXX)

option(SEAWALL_TESTS "Build the tests, which need GoogleTest" OFF)
option(SEAWALL_PYTHON "Build the Python module, which needs nanobind in Python_EXECUTABLE" OFF)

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

include(cmake/CompileTime.cmake)
include(cmake/Libraries.cmake)
include(cmake/Highs.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(seawall STATIC ${sources} ${library_objects})
add_library(seawall::seawall ALIAS seawall)
set_target_properties(seawall PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(seawall PUBLIC cxx_std_20)
target_include_directories(seawall PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" PRIVATE src)
target_link_libraries(seawall PRIVATE Threads::Threads ${CMAKE_DL_LIBS} ${deflate_library} ${amd_library}
  $<BUILD_INTERFACE:seawall_deflate> $<BUILD_INTERFACE:highs::highs> $<BUILD_INTERFACE:seawall_amd>
  $<BUILD_INTERFACE:seawall_fmt> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
seawall_compile_by_folder(seawall)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Or GCC leaves the tableau's loops scalar.
  target_compile_options(seawall PRIVATE -ftree-vectorize -fno-trapping-math)
endif()

# The command without its main, which Python has too.
file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(seawall_cli STATIC ${command_sources})
set_target_properties(seawall_cli PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(seawall_cli PUBLIC src)
target_compile_definitions(seawall_cli PUBLIC SEAWALL_VERSION="${PROJECT_VERSION}")
target_link_libraries(seawall_cli PUBLIC seawall PRIVATE CLI11::CLI11 seawall_fmt)
seawall_compile_by_folder(seawall_cli -O0)

if(NOT SKBUILD)
  add_executable(seawall_command src/cli/main.cpp)
  set_target_properties(seawall_command PROPERTIES OUTPUT_NAME seawall)
  target_link_libraries(seawall_command PRIVATE seawall_cli)
  include(cmake/Install.cmake)
endif()

if(SEAWALL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SEAWALL_PYTHON)
  add_subdirectory(python)
endif()
