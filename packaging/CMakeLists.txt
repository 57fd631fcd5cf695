include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(data ${CMAKE_INSTALL_DATADIR}/foreload)
install(TARGETS foreload_cli)
install(FILES foreload.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY haproxy kubernetes nginx DESTINATION ${data})
# The config and the unit go here as examples, so that installing again overwrites no one's changes.
install(FILES
  grafana/dashboard.json grafana/fleet-dashboard.json
  prometheus/fleet.toml prometheus/remote-read.yml prometheus/rules.yml prometheus/scrape.yml
  systemd/foreload.service ../config/foreload.toml
  DESTINATION ${data})

# The tarball's script builds this itself. Here it gets the warnings and the linters.
add_executable(launcher EXCLUDE_FROM_ALL tarball/launcher.cpp)
foreload_compile_settings(launcher)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/foreload)
install(TARGETS foreload_library EXPORT foreload)
install(DIRECTORY ../include/ TYPE INCLUDE)
install(EXPORT foreload NAMESPACE foreload:: FILE foreload-config.cmake DESTINATION ${package})
write_basic_package_version_file(foreload-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/foreload-config-version.cmake DESTINATION ${package})

# The paths in foreload.pc are relative to it, so that it holds under any `--prefix`.
file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(foreload.pc.in foreload.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/foreload.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
