# Most of the time of a build went into the same headers and templates, once for each file.

option(SEAWALL_UNITY "Compile the files of each folder together" ON)

# Compiles each folder of the target as one unit, so names in its anonymous namespaces must differ. A further argument
# is the level of optimisation, for code whose speed does not matter.
function(seawall_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SEAWALL_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(files ${target} SOURCES)
  list(FILTER files INCLUDE REGEX "\\.cpp$")
  foreach(file ${files})
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_source_files_properties("${file}" PROPERTIES UNITY_GROUP "${name}")
  endforeach()
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:${ARGN}>)
endfunction()

# -O3 compiles a fifth slower, and the time of a solve is spent in HiGHS.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
