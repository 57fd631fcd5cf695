find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# clang-tidy looks for its settings beside a unity file, which is in the build folder.
configure_file(.clang-tidy .clang-tidy COPYONLY)

function(foreload_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LEAVES_OUT" "FOLDERS;LINKS")
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  if(arg_LEAVES_OUT)
    list(FILTER sources EXCLUDE REGEX ${arg_LEAVES_OUT})
  endif()
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${arg_LINKS} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE FORELOAD_SOURCE="${PROJECT_SOURCE_DIR}")
  foreload_compile_settings(${name})
  # The tests themselves take far longer to optimise than to run.
  target_compile_options(${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

foreload_tests(unit_tests
  FOLDERS agent/store cli collectors config core trackers LEAVES_OUT /tests/core/runtime/
  LINKS foreload_agent foreload_offline foreload_training rapidcheck)
foreload_unity_folders(model_tests core/stats core/signals trackers)
foreload_unity_folders(offline_tests cli)
# It counts its days in hours, where its neighbours count seconds.
foreload_unity_group(batch_auto trackers/predictors/batch_auto_test.cpp
                     trackers/predictors/batch_auto_shapes_test.cpp)

set_source_files_properties(trackers/dispatch/fleet_simulation.cpp PROPERTIES COMPILE_OPTIONS -O2)

# All that involves threads, in a program small enough to build again under ThreadSanitizer.
foreload_tests(pipeline_tests FOLDERS agent core/runtime LEAVES_OUT /tests/agent/store/
  LINKS foreload_agent foreload_library)

add_library(fuzz_targets STATIC fuzz/targets.cpp)
target_link_libraries(fuzz_targets PUBLIC foreload_agent foreload_offline)
foreload_compile_settings(fuzz_targets)
target_compile_options(fuzz_targets PRIVATE $<$<CONFIG:Release>:-O0>)
target_sources(unit_tests PRIVATE fuzz/corpus_test.cpp)
foreload_unity_group(offline_tests fuzz/corpus_test.cpp)
target_link_libraries(unit_tests PRIVATE fuzz_targets)

# The end-to-end tests load this into the agent, to make a mount or a name server hang.
add_library(hang MODULE e2e/hang.cpp)
target_link_libraries(hang PRIVATE ${CMAKE_DL_LIBS})
foreload_compile_settings(hang)

# Built only by `./dev fuzz` and `./dev bench`.
foreach(program IN ITEMS fuzz/fuzzer bench/fit bench/floor bench/month bench/simulate)
  cmake_path(GET program FILENAME name)
  add_executable(${name} EXCLUDE_FROM_ALL ${program}.cpp)
  foreload_compile_settings(${name})
endforeach()
target_link_libraries(fuzzer PRIVATE fuzz_targets -fsanitize=fuzzer)
target_link_libraries(fit PRIVATE foreload_trackers)
target_link_libraries(month PRIVATE foreload_agent)
target_link_libraries(simulate PRIVATE foreload_agent)

# `./dev check` compiles each header alone, by way of a file that only includes it.
if(NOT CMAKE_UNITY_BUILD)
  add_library(headers OBJECT EXCLUDE_FROM_ALL)
  target_link_libraries(headers PRIVATE foreload_offline foreload_library)
  foreach(folder IN ITEMS agent cli collectors config core exporters include trackers)
    file(GLOB_RECURSE headers RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/${folder}/*.hpp)
    foreach(header IN LISTS headers)
      string(REGEX REPLACE "hpp$" "cpp" source ${header})
      if(NOT EXISTS ${PROJECT_SOURCE_DIR}/${source})  # a header's own source file includes it first
        file(CONFIGURE OUTPUT headers/${source} CONTENT "#include \"${header}\"\n")
        target_sources(headers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/headers/${source})
      endif()
    endforeach()
  endforeach()
  foreload_compile_settings(headers)
endif()
