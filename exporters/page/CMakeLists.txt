find_file(DYGRAPHS_SCRIPT dygraph.min.js PATHS /usr/share/javascript/dygraphs REQUIRED)

# Each file becomes one row of the table in assets.cpp.
set(type_.html text/html)
set(type_.css text/css)
set(type_.js text/javascript)
set(rows "")
foreach(file IN ITEMS ${DYGRAPHS_SCRIPT}
    card.js chart.js format.js live.html live.js report.js style.css)
  cmake_path(ABSOLUTE_PATH file)
  cmake_path(GET file FILENAME name)
  cmake_path(GET file EXTENSION LAST_ONLY extension)
  file(READ ${file} text)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  string(APPEND rows
    "{\"/page/${name}\", \"${type_${extension}}; charset=utf-8\", R\"asset(${text})asset\"sv},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endforeach()
file(CONFIGURE OUTPUT assets.inc CONTENT "@rows@" @ONLY)

foreload_library(page)
target_include_directories(foreload_page PRIVATE ${PROJECT_BINARY_DIR})
target_compile_options(foreload_page PRIVATE -Wno-overlength-strings)
