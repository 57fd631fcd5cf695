find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

function(foreload_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LINKS")
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${arg_LINKS} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE FORELOAD_SOURCE="${PROJECT_SOURCE_DIR}")
  foreload_compile_settings(${name})
  # The tests themselves take far longer to optimise than to run.
  target_compile_options(${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

foreload_tests(unit_tests
  FOLDERS text stats trackers predictors dispatch collectors config exporters offline
  LINKS foreload_agent foreload_offline rapidcheck)

set_source_files_properties(dispatch/fleet_simulation.cpp PROPERTIES COMPILE_OPTIONS -O2)

# All that involves threads, in a program small enough to build again under ThreadSanitizer.
foreload_tests(pipeline_tests FOLDERS runtime agent LINKS foreload_agent)
