# Downloads pinned source packages with pip into a cache that outlives the build folder.
# pip is the one client that a source build and a `pip install` both have.

if(DEFINED ENV{SEAWALL_CACHE})
  set(default_cache "$ENV{SEAWALL_CACHE}")
elseif(DEFINED ENV{XDG_CACHE_HOME})
  set(default_cache "$ENV{XDG_CACHE_HOME}/seawall")
else()
  set(default_cache "$ENV{HOME}/.cache/seawall")
endif()
set(SEAWALL_CACHE "${default_cache}" CACHE PATH "Where dependencies are downloaded and built")

# Runs a command quietly, and shows its output only if it fails.
function(seawall_run what)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(failed)
    message(FATAL_ERROR "Could not ${what}:\n${log}")
  endif()
endfunction()

# Sets `folder` to the unpacked package. Further arguments go to `pip download`.
function(seawall_fetch folder name version sha256)
  set(home "${SEAWALL_CACHE}/${name}-${version}")
  set(${folder} "${home}/source" PARENT_SCOPE)
  file(LOCK "${home}" DIRECTORY GUARD FUNCTION)
  if(EXISTS "${home}/fetched")
    return()
  endif()
  message(STATUS "Downloading ${name} ${version}")
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  file(REMOVE_RECURSE "${home}/download" "${home}/source")
  seawall_run("download ${name} ${version} with pip"
    "${Python3_EXECUTABLE}" -m pip download --no-deps --dest "${home}/download" ${ARGN} "${name}==${version}")
  file(GLOB archive "${home}/download/*")
  file(SHA256 "${archive}" found)
  if(NOT found STREQUAL sha256)
    message(FATAL_ERROR "${archive} has the checksum ${found}, not the pinned ${sha256}")
  endif()
  file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${home}/source")
  file(REMOVE_RECURSE "${home}/download")
  file(TOUCH "${home}/fetched")
endfunction()
