find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB core_sources CONFIGURE_DEPENDS core/*.cpp)
nanobind_add_module(_core NB_DOMAIN seawall NB_SUPPRESS_WARNINGS ${core_sources})
target_compile_options(nanobind-static PRIVATE -w)
seawall_compile_by_folder(_core)
target_link_libraries(_core PRIVATE seawall_cli nlohmann_json::nlohmann_json)
# Nothing but its entry point shows, so it cannot clash with the HiGHS or fmt of another module.
if(APPLE)
  target_link_options(_core PRIVATE LINKER:-exported_symbol,_PyInit__core)
else()
  target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
  target_link_options(_core PRIVATE LINKER:--wrap=__cxa_atexit)  # See core/exit.cpp.
endif()

if(SKBUILD)
  install(TARGETS _core DESTINATION seawall)
  seawall_fetch_highs(source)
  install(FILES "${source}/LICENSE.txt" "${source}/THIRD_PARTY_NOTICES.md" DESTINATION seawall/licenses/highs)
  install(FILES "${deflate_source}/COPYING" DESTINATION seawall/licenses/libdeflate OPTIONAL)
  return()
endif()

# For the tests, the build folder has the package: the module, and links to the Python files.
set(package "${CMAKE_CURRENT_BINARY_DIR}/seawall")
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}")
file(MAKE_DIRECTORY "${package}")
file(GLOB present "${package}/*")
foreach(path ${present})
  if(IS_SYMLINK "${path}")
    file(REMOVE "${path}")  # Its file may have moved.
  endif()
endforeach()
file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/seawall" seawall/*.py seawall/*/__init__.py)
list(TRANSFORM entries REPLACE "/__init__.py$" "")
foreach(entry ${entries})
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/seawall/${entry}" "${package}/${entry}" SYMBOLIC)
endforeach()
file(CONFIGURE OUTPUT bin/seawall CONTENT
  "#!/bin/sh\nPYTHONPATH='${CMAKE_CURRENT_BINARY_DIR}' exec '${Python_EXECUTABLE}' -m seawall \"$@\"\n")
file(CHMOD "${CMAKE_CURRENT_BINARY_DIR}/bin/seawall" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

if(SEAWALL_TESTS)
  file(GLOB test_files CONFIGURE_DEPENDS tests/test_*.py)
  foreach(file ${test_files})
    cmake_path(GET file STEM name)
    add_test(NAME Python.${name} COMMAND "${Python_EXECUTABLE}" -m pytest -q -rs -p no:cacheprovider "${file}"
      --basetemp "${CMAKE_CURRENT_BINARY_DIR}/${name}")
    set_tests_properties(Python.${name} PROPERTIES ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR}")
  endforeach()
endif()
