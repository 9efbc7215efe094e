# The readers alone, for libFuzzer. A project of its own, since it needs Clang and no MIP solver.
cmake_minimum_required(VERSION 3.24)
project(seawall_fuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(root "${PROJECT_SOURCE_DIR}/../..")
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -Wno-deprecated-declarations
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
include("${root}/cmake/Libraries.cmake")

file(GLOB sources CONFIGURE_DEPENDS "${root}/src/io/*.cpp" "${root}/src/disk/*.cpp" "${root}/src/model/*.cpp")
add_executable(fuzz readers.cpp ${library_objects} ${sources}
  "${root}/src/instances/sites.cpp" "${root}/src/engine/checkpoint.cpp" "${root}/src/engine/policy_json.cpp")
target_include_directories(fuzz PRIVATE "${root}/include" "${root}/src" "${root}/tests")
target_link_libraries(fuzz PRIVATE seawall_fmt nlohmann_json::nlohmann_json seawall_deflate)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer,address,undefined)
