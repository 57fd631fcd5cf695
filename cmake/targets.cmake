# What every target of the project is compiled with.
function(foreload_compile_settings target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wsign-conversion -Wpedantic
    $<$<BOOL:${FORELOAD_WERROR}>:-Werror>
    # GCC 12 sees overlaps in std::string's operator+ that are not there (its bug 105329).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    # No fused multiply-add, so that a replay gives the same digits on every processor.
    -ffp-contract=off)
endfunction()

# For code that the agent keeps in memory but spends little time in.
function(foreload_optimise_for_size target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Os>)
endfunction()

# One source folder: the library foreload_<name>, of every .cpp file in and under the folder.
function(foreload_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SMALL" "" "USES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM arg_USES PREPEND foreload_)
  if(NOT sources)
    add_library(foreload_${name} INTERFACE)
    target_link_libraries(foreload_${name} INTERFACE ${arg_USES} ${arg_LINKS})
    return()
  endif()
  add_library(foreload_${name} STATIC ${sources})
  target_link_libraries(foreload_${name} PUBLIC ${arg_USES} ${arg_LINKS})
  foreload_compile_settings(foreload_${name})
  if(arg_SMALL)
    foreload_optimise_for_size(foreload_${name})
  endif()
endfunction()
