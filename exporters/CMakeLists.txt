find_file(DYGRAPHS_SCRIPT dygraph.min.js PATHS /usr/share/javascript/dygraphs REQUIRED)

# Each file of the page becomes one row of the table in page/assets.cpp.
set(type_.html text/html)
set(type_.css text/css)
set(type_.js text/javascript)
set(rows "")
file(GLOB files CONFIGURE_DEPENDS page/*.css page/*.html page/*.js)
foreach(file IN ITEMS ${DYGRAPHS_SCRIPT} ${files})
  cmake_path(GET file FILENAME name)
  cmake_path(GET file EXTENSION LAST_ONLY extension)
  file(READ ${file} text)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  string(APPEND rows
    "{\"/page/${name}\", \"${type_${extension}}; charset=utf-8\", R\"asset(${text})asset\"sv},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endforeach()
file(CONFIGURE OUTPUT page/assets.inc CONTENT "@rows@" @ONLY)

foreload_library(exporters USES http trackers
  LINKS nlohmann_json::nlohmann_json PkgConfig::prometheus PkgConfig::re2 PkgConfig::snappy)
target_include_directories(foreload_exporters PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(foreload_exporters PRIVATE -Wno-overlength-strings)
