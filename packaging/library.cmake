# The C++ library: find_package(gnuradio-satstation), then link gnuradio::gnuradio-satstation.
include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-satstation)
set_target_properties(gnuradio-satstation PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
install(TARGETS gnuradio-satstation EXPORT targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../include/ TYPE INCLUDE)
install(EXPORT targets NAMESPACE gnuradio:: FILE gnuradio-satstationTargets.cmake DESTINATION ${config_dir})
write_basic_package_version_file(gnuradio-satstationConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES gnuradio-satstationConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/gnuradio-satstationConfigVersion.cmake
        DESTINATION ${config_dir})
install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
