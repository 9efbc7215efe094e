find_package(GTest REQUIRED)
include(GoogleTest)

function(seawall_add_tests target optimization)
  add_executable(${target} ${ARGN})
  target_include_directories(${target} PRIVATE . ../src)
  target_link_libraries(${target} PRIVATE seawall GTest::gmock_main nlohmann_json::nlohmann_json)
  target_compile_definitions(${target} PRIVATE SEAWALL_ROOT="${PROJECT_SOURCE_DIR}")
  # Optimising the tests themselves takes longer than it saves.
  seawall_compile_by_folder(${target} ${optimization})
  gtest_discover_tests(${target} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST)
endfunction()

file(GLOB property_sources CONFIGURE_DEPENDS property/*.cpp)
seawall_add_tests(property_tests -O1 ${property_sources})

file(GLOB unit_sources CONFIGURE_DEPENDS *.cpp provers/*.cpp)
seawall_add_tests(unit_tests -O0 ${unit_sources} fuzz/readers.cpp)
target_link_libraries(unit_tests PRIVATE seawall_cli)
add_dependencies(unit_tests seawall_command)
target_compile_definitions(unit_tests PRIVATE SEAWALL_COMMAND="$<TARGET_FILE:seawall_command>")

# Only for the thread sanitizer, which would take long to build all the tests.
add_executable(thread_tests EXCLUDE_FROM_ALL threads_test.cpp contradictions_test.cpp)
target_include_directories(thread_tests PRIVATE . ../src)
target_link_libraries(thread_tests PRIVATE seawall GTest::gmock_main)
target_compile_definitions(thread_tests PRIVATE SEAWALL_ROOT="${PROJECT_SOURCE_DIR}")
set_target_properties(thread_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
seawall_compile_by_folder(thread_tests -O0)

# Not built here: the target tells the linter how the example compiles.
add_executable(depots_example EXCLUDE_FROM_ALL ../examples/depots.cpp)
target_link_libraries(depots_example PRIVATE seawall)

add_test(NAME Package.OutsideProjectBuildsAndSolves
  COMMAND "${CMAKE_COMMAND}" "-DBUILD=${PROJECT_BINARY_DIR}" "-DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/package"
    "-DCOMPILER=${CMAKE_CXX_COMPILER}" "-DFLAGS=${CMAKE_CXX_FLAGS}"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/package/install_and_use.cmake")
set_tests_properties(Package.OutsideProjectBuildsAndSolves PROPERTIES
  PASS_REGULAR_EXPRESSION "At most 539.286, with stocks of 56.4286 and 48.5714")
