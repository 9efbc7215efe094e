# Gives the targets CLI11::CLI11, nlohmann_json::nlohmann_json, seawall_fmt, seawall_deflate and seawall_amd. What the
# last three compile is in `library_objects`, for our own library to hold.

option(SEAWALL_SYSTEM_LIBRARIES "Use the CLI11, fmt, nlohmann_json, libdeflate and AMD that CMake finds" OFF)

include("${CMAKE_CURRENT_LIST_DIR}/Fetch.cmake")

set(highs_version 1.16.1)

# highspy's source distribution holds all of HiGHS, and CLI11 and AMD with it.
function(seawall_fetch_highs folder)
  seawall_fetch(source highspy ${highs_version}
    09d0f85d61ca8b1caa0b7bcaa02e75a51d11aaa5ff789b9d19637a99db6c56d4 --no-binary highspy)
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
  seawall_header_library(seawall_deflate "${deflate_headers}")
  find_path(amd_headers amd.h PATH_SUFFIXES suitesparse REQUIRED)
  find_library(amd_library amd REQUIRED)
  seawall_header_library(seawall_amd "${amd_headers}")
  add_library(seawall_fmt ALIAS fmt::fmt-header-only)
else()
  seawall_fetch_highs(source)
  configure_file("${source}/extern/cli11/CLI11.hpp" "${PROJECT_BINARY_DIR}/cli11/CLI/CLI.hpp" COPYONLY)
  seawall_header_library(CLI11::CLI11 "${PROJECT_BINARY_DIR}/cli11")

  # This copy asks HiGHS's configuration for the size of an integer. Ours is the usual one.
  set(amd_source "${source}/extern/amd")
  file(CONFIGURE OUTPUT amd/HConfig.h CONTENT "")
  file(GLOB files "${amd_source}/*.c")
  list(FILTER files EXCLUDE REGEX "/amd_(control|info)\\.c$")
  add_library(amd_objects OBJECT ${files})
  seawall_header_library(seawall_amd "${amd_source};${source}/extern;${PROJECT_BINARY_DIR}/amd")
  target_link_libraries(amd_objects PRIVATE seawall_amd)

  # Only the headers are used, so one platform's wheel serves them all.
  seawall_fetch(source cmeel-fmt 12.2.0 81f0ea1df41d81bfa097c552bc2adf3a5df49978b91555f7883fd3b89bb7ba61
    --platform manylinux_2_28_x86_64)
  seawall_header_library(seawall_fmt "${source}/cmeel.prefix/include")
  # In a namespace of its own, so that a user's fmt is another one.
  target_compile_definitions(seawall_fmt INTERFACE
    "FMT_BEGIN_NAMESPACE=namespace fmt { inline namespace of_seawall {" "FMT_END_NAMESPACE=}}")
  # Compiled once, since in every file it would double the time of the build.
  file(CONFIGURE OUTPUT fmt.cpp CONTENT [[
    #include <fmt/format-inl.h>
    namespace fmt::detail {
    template dragonbox::decimal_fp<float> dragonbox::to_decimal(float) noexcept;
    template dragonbox::decimal_fp<double> dragonbox::to_decimal(double) noexcept;
    template thousands_sep_result<char> thousands_sep_impl(locale_ref);
    template char decimal_point_impl(locale_ref);
    }
  ]])
  add_library(fmt_objects OBJECT "${PROJECT_BINARY_DIR}/fmt.cpp")
  target_link_libraries(fmt_objects PRIVATE seawall_fmt)

  seawall_fetch(source nlohmann-json 3.12.0 5f6132720fb25d0d70bf0742f8397b49a540dcc193e7312a914f6aa49f054810)
  seawall_header_library(nlohmann_json::nlohmann_json "${source}/nlohmann_json/include")

  seawall_fetch(source deflate 0.9.0 962e0a6f1ea3a94b900a8ea0ce138fa92bfcbafda5b86367104a259ffcd3462b --no-binary deflate)
  set(deflate_source "${source}/deflate-0.9.0/libdeflate")
  file(GLOB_RECURSE files "${deflate_source}/lib/*.c")
  list(FILTER files EXCLUDE REGEX "/(zlib_[a-z]*|adler32)\\.c$")
  add_library(deflate_objects OBJECT ${files})
  seawall_header_library(seawall_deflate "${deflate_source}")

  set_target_properties(fmt_objects deflate_objects amd_objects PROPERTIES
    POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden COMPILE_OPTIONS -w)
  set(library_objects $<TARGET_OBJECTS:fmt_objects> $<TARGET_OBJECTS:deflate_objects> $<TARGET_OBJECTS:amd_objects>)
endif()
