# Installs the command, the library, and the package that find_package(seawall) reads.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/seawall")

if(SEAWALL_SYSTEM_HIGHS)
  target_link_libraries(seawall INTERFACE $<INSTALL_INTERFACE:$<LINK_ONLY:highs::highs>>)
else()
  # Our own HiGHS goes into a folder of ours, where it shadows no other.
  foreach(archive highs highs_extras)
    get_target_property(location highs::${archive} IMPORTED_LOCATION_RELEASE)
    cmake_path(GET location FILENAME name)
    install(FILES "${location}" DESTINATION "${CMAKE_INSTALL_LIBDIR}/seawall")
    target_link_libraries(seawall INTERFACE "$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/seawall/${name}>")
  endforeach()
  seawall_fetch_highs(source)
  install(FILES "${source}/LICENSE.txt" "${source}/THIRD_PARTY_NOTICES.md" DESTINATION "${CMAKE_INSTALL_DOCDIR}/highs")
endif()

if(deflate_source)
  install(FILES "${deflate_source}/COPYING" DESTINATION "${CMAKE_INSTALL_DOCDIR}/libdeflate")
  install(FILES "${amd_source}/License.txt" DESTINATION "${CMAKE_INSTALL_DOCDIR}/amd")
endif()

install(TARGETS seawall EXPORT seawall-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(TARGETS seawall_command)
install(DIRECTORY include/seawall TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(EXPORT seawall-targets NAMESPACE seawall:: DESTINATION "${package_folder}")

configure_package_config_file(cmake/seawall-config.cmake.in seawall-config.cmake INSTALL_DESTINATION "${package_folder}")
write_basic_package_version_file(seawall-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/seawall-config.cmake" "${PROJECT_BINARY_DIR}/seawall-config-version.cmake"
  DESTINATION "${package_folder}")
