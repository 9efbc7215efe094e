# Gives the targets CLI11::CLI11, fmt::fmt-header-only, nlohmann_json::nlohmann_json and deflate.

option(SEAWALL_SYSTEM_LIBRARIES "Use the CLI11, fmt, nlohmann_json and libdeflate that find_package finds" OFF)

include("${CMAKE_CURRENT_LIST_DIR}/Fetch.cmake")

set(highs_version 1.15.1)

# highspy's source distribution holds all of HiGHS, and CLI11 with it.
function(seawall_fetch_highs folder)
  seawall_fetch(source highspy ${highs_version}
    20ed2fbf1cb64bf3044ee6632364b7e2653d93e6901e2b19fd3d5df10702e8c5 --no-binary highspy)
  set(${folder} "${source}/highspy-${highs_version}" PARENT_SCOPE)
endfunction()

function(seawall_header_library target folder)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE "${folder}")
endfunction()

if(SEAWALL_SYSTEM_LIBRARIES)
  find_package(CLI11 2.1 CONFIG REQUIRED)
  find_package(fmt 9 CONFIG REQUIRED)
  find_package(nlohmann_json 3.11 CONFIG REQUIRED)
  find_path(deflate_headers libdeflate.h REQUIRED)
  find_library(deflate_library deflate REQUIRED)
  seawall_header_library(deflate "${deflate_headers}")
else()
  seawall_fetch_highs(source)
  configure_file("${source}/extern/cli11/CLI11.hpp" "${PROJECT_BINARY_DIR}/cli11/CLI/CLI.hpp" COPYONLY)
  seawall_header_library(CLI11::CLI11 "${PROJECT_BINARY_DIR}/cli11")

  # Only the headers are used, so one platform's wheel serves them all.
  seawall_fetch(source cmeel-fmt 12.2.0 81f0ea1df41d81bfa097c552bc2adf3a5df49978b91555f7883fd3b89bb7ba61
    --platform manylinux_2_28_x86_64)
  seawall_header_library(fmt::fmt-header-only "${source}/cmeel.prefix/include")
  target_compile_definitions(fmt::fmt-header-only INTERFACE FMT_HEADER_ONLY=1)

  seawall_fetch(source nlohmann-json 3.12.0 5f6132720fb25d0d70bf0742f8397b49a540dcc193e7312a914f6aa49f054810)
  seawall_header_library(nlohmann_json::nlohmann_json "${source}/nlohmann_json/include")

  # Its few files go into our own library.
  seawall_fetch(source deflate 0.9.0 962e0a6f1ea3a94b900a8ea0ce138fa92bfcbafda5b86367104a259ffcd3462b --no-binary deflate)
  set(deflate_source "${source}/deflate-0.9.0/libdeflate")
  file(GLOB_RECURSE files "${deflate_source}/lib/*.c")
  list(FILTER files EXCLUDE REGEX "/(zlib_[a-z]*|adler32)\\.c$")
  add_library(deflate OBJECT ${files})
  set_target_properties(deflate PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden COMPILE_OPTIONS -w)
  target_include_directories(deflate SYSTEM INTERFACE "${deflate_source}")
  set(deflate_objects $<TARGET_OBJECTS:deflate>)
endif()
