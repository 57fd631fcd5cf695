find_package(CLI11 REQUIRED)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(foreload_cli ${sources})
# With what only the offline commands use placed last, the agent never maps those pages.
target_link_libraries(foreload_cli PRIVATE
  foreload_agent foreload_config foreload_exporters foreload_collectors foreload_jobs foreload_query
  foreload_http foreload_store foreload_predictors foreload_stats foreload_signals foreload_runtime foreload_text
  foreload_offline CLI11::CLI11 PkgConfig::systemd)
foreload_compile_settings(foreload_cli)
foreload_optimise(foreload_cli s)
set_target_properties(foreload_cli PROPERTIES
  OUTPUT_NAME foreload RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A symbol that is looked up at its first use would map the symbol tables of every library again.
target_link_options(foreload_cli PRIVATE LINKER:-z,now)

# Every agent reads the whole table of relocations, which is far smaller when packed.
include(CheckLinkerFlag)
check_linker_flag(CXX "LINKER:--fatal-warnings,-z,pack-relative-relocs" CAN_PACK_RELOCATIONS)
if(CAN_PACK_RELOCATIONS)
  target_link_options(foreload_cli PRIVATE LINKER:-z,pack-relative-relocs)
endif()
