# Parsing headers and instantiating their templates is most of the work of a build, so the files of
# each target are compiled together. -DCMAKE_UNITY_BUILD=OFF compiles each alone, as editors want.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()

# Compiles these files as one. Clang's analyzer looks into included files only under this name.
function(foreload_unity_group group)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP UnifiedSource_${group})
endfunction()

# Takes the files in and under these folders out of their target's group, into one of their own.
function(foreload_unity_folders group)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources ${patterns})
  foreload_unity_group(${group} ${sources})
endfunction()

# What every target of the project is compiled with.
function(foreload_compile_settings target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wsign-conversion -Wpedantic
    $<$<BOOL:${FORELOAD_WERROR}>:-Werror>
    # GCC 12 sees overlaps in std::string's operator+ that are not there (its bug 105329), and takes
    # a file of a unity build for a header.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-subobject-linkage>
    # No fused multiply-add, so that a replay gives the same digits on every processor.
    -ffp-contract=off)

  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreload_unity_group(${target} ${sources})
endfunction()

# The static library foreload_<name>, from the .cpp files in and under FOLDERS (by default this one)
# whose paths do not match LEAVES_OUT. OPTIMISE is the level in Release builds, 2 by default: s suits
# code that the agent keeps in memory but seldom runs, and 1 compiles the reports a third faster.
function(foreload_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "OPTIMISE;LEAVES_OUT" "FOLDERS;USES;LINKS")
  set(patterns *.cpp)
  if(arg_FOLDERS)
    list(TRANSFORM arg_FOLDERS APPEND /*.cpp OUTPUT_VARIABLE patterns)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  if(arg_LEAVES_OUT)
    list(FILTER sources EXCLUDE REGEX ${arg_LEAVES_OUT})
  endif()
  if(NOT arg_OPTIMISE)
    set(arg_OPTIMISE 2)
  endif()
  list(TRANSFORM arg_USES PREPEND foreload_)
  add_library(foreload_${name} STATIC ${sources})
  target_link_libraries(foreload_${name} PUBLIC ${arg_USES} ${arg_LINKS})
  foreload_compile_settings(foreload_${name})
  target_compile_options(foreload_${name} PRIVATE $<$<CONFIG:Release>:-O${arg_OPTIMISE}>)
endfunction()
