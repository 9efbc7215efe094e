# Gives the target highs::highs. Libraries.cmake comes first.

option(SEAWALL_SYSTEM_HIGHS "Use the HiGHS that find_package finds (see highs_DIR)" OFF)

find_package(Threads REQUIRED)

# Static and with hidden symbols, so that it cannot clash with the HiGHS of highspy or ortools.
function(seawall_build_highs prefix)
  seawall_fetch_highs(source)
  set(home "${SEAWALL_CACHE}/highs-${highs_version}-${CMAKE_CXX_COMPILER_ID}-${CMAKE_CXX_COMPILER_VERSION}")
  set(${prefix} "${home}/install" PARENT_SCOPE)
  file(LOCK "${home}" DIRECTORY GUARD FUNCTION)
  if(EXISTS "${home}/built")
    return()
  endif()
  message(STATUS "Building HiGHS ${highs_version} in ${home} (once; it takes a few minutes)")
  file(REMOVE_RECURSE "${home}/source" "${home}/build")
  file(COPY "${source}/" DESTINATION "${home}/source")
  set(source "${home}/source")
  # The source distribution leaves out two files that its CMake asks for.
  foreach(missing app/CMakeLists.txt highs.pc.in)
    file(WRITE "${source}/${missing}" "")
  endforeach()
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  seawall_run("configure HiGHS" "${CMAKE_COMMAND}" -S "${source}" -B "${home}/build" -G "${CMAKE_GENERATOR}"
    "-DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}" "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}"
    "-DCMAKE_INSTALL_PREFIX=${home}/install" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_BUILD_TYPE=Release
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF
    -DCMAKE_C_VISIBILITY_PRESET=hidden -DCMAKE_CXX_VISIBILITY_PRESET=hidden -DCMAKE_VISIBILITY_INLINES_HIDDEN=ON
    -DBUILD_SHARED_LIBS=OFF -DBUILD_SHARED_EXTRAS_LIB=OFF -DBUILD_CXX_EXE=OFF -DBUILD_EXAMPLES=OFF
    -DBUILD_TESTING=OFF -DZLIB=OFF)
  seawall_run("build HiGHS" "${CMAKE_COMMAND}" --build "${home}/build" --config Release --parallel ${cores})
  seawall_run("install HiGHS" "${CMAKE_COMMAND}" --install "${home}/build" --config Release)
  file(REMOVE_RECURSE "${home}/source" "${home}/build")
  file(TOUCH "${home}/built")
endfunction()

if(SEAWALL_SYSTEM_HIGHS)
  find_package(highs ${highs_version} CONFIG REQUIRED)
else()
  seawall_build_highs(highs_prefix)
  unset(highs_DIR CACHE)
  find_package(highs ${highs_version} CONFIG REQUIRED PATHS "${highs_prefix}" NO_DEFAULT_PATH)
endif()
