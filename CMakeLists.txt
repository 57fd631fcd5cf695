cmake_minimum_required(VERSION 3.25)

file(STRINGS runtime/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(foreload VERSION ${version} LANGUAGES CXX)

option(FORELOAD_TESTS "Build the tests" OFF)
option(FORELOAD_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

include(cmake/targets.cmake)

find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(libproc2 REQUIRED IMPORTED_TARGET libproc2)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)
pkg_check_modules(snappy REQUIRED IMPORTED_TARGET snappy)
find_path(PROTOZERO_INCLUDE protozero/pbf_reader.hpp REQUIRED)

# Each folder uses only those after it. Ninja starts in this order, and so ends on small units, with
# no processor left waiting. A project that fetches this one wants only the library.
set(folders library agent config exporters page collectors jobs store query http snapshot dispatch
  predictors trackers signals stats runtime text)
if(PROJECT_IS_TOP_LEVEL)
  set(folders cli offline offline/reader ${folders})
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
endif()

if(FORELOAD_TESTS)
  enable_testing()
  add_subdirectory(training)
  add_subdirectory(tests)
endif()
