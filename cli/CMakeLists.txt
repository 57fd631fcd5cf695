find_package(CLI11 REQUIRED)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)
# Only workbooks need these two. As shared libraries, every agent would hold their pages too.
find_library(EXPAT_LIBRARY NAMES libexpat.a expat REQUIRED)
find_library(MINIZIP_LIBRARY NAMES libminizip.a minizip REQUIRED)

foreload_library(reader FOLDERS reader USES collectors LINKS ${EXPAT_LIBRARY} ${MINIZIP_LIBRARY} ZLIB::ZLIB)
foreload_library(offline OPTIMISE 1 USES agent reader LEAVES_OUT "/cli/(commands|reader)/")
# `replay` spends much of its time here.
set_source_files_properties(report/csv_writer.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS commands/*.cpp)
add_executable(foreload_cli ${sources})
# With what only the offline commands use placed last, the agent never maps those pages.
target_link_libraries(foreload_cli PRIVATE foreload_agent foreload_config foreload_exporters
  foreload_collectors foreload_trackers foreload_http foreload_core foreload_offline
  CLI11::CLI11 PkgConfig::systemd)
foreload_compile_settings(foreload_cli)
target_compile_options(foreload_cli PRIVATE $<$<CONFIG:Release>:-Os>)
set_target_properties(foreload_cli PROPERTIES
  OUTPUT_NAME foreload RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Every agent reads the whole table of relocations, which is far smaller when packed.
include(CheckLinkerFlag)
check_linker_flag(CXX "LINKER:--fatal-warnings,-z,pack-relative-relocs" CAN_PACK_RELOCATIONS)
if(CAN_PACK_RELOCATIONS)
  target_link_options(foreload_cli PRIVATE LINKER:-z,pack-relative-relocs)
endif()
