find_package(GTest REQUIRED)
include(GoogleTest)

function(seawall_add_tests target)
  add_executable(${target} ${ARGN})
  target_include_directories(${target} PRIVATE . ../src)
  target_link_libraries(${target} PRIVATE seawall GTest::gmock_main nlohmann_json::nlohmann_json)
  gtest_discover_tests(${target} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST)
endfunction()

file(GLOB property_sources CONFIGURE_DEPENDS property/*.cpp)
seawall_add_tests(property_tests ${property_sources})
