foreload_library(trackers USES core LEAVES_OUT "/trackers/(predictors/batch/auto|training)/")
foreload_unity_folders(batch predictors/batch capacity)

# The learned model is optimised in every kind of build, since Eigen is otherwise far too slow.
# It keeps no state, so ThreadSanitizer has nothing to find in it. A bad pointer in it is left to
# AddressSanitizer, since checking each one twice takes minutes.
set(learned ${CMAKE_CURRENT_SOURCE_DIR}/predictors/batch/auto)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${learned}/*.cpp)
add_library(foreload_batch_auto OBJECT ${sources})
target_link_libraries(foreload_batch_auto PRIVATE foreload_core)
foreload_compile_settings(foreload_batch_auto)
target_compile_options(foreload_batch_auto PRIVATE -O2
  -fno-sanitize=thread,null,alignment,object-size,pointer-overflow)
target_sources(foreload_trackers PRIVATE $<TARGET_OBJECTS:foreload_batch_auto>)

# Its weights become a list of words for weights.cpp.
foreach(name IN ITEMS value_weights peak_weights)
  file(READ ${learned}/${name}.bin words HEX)
  string(REGEX REPLACE "(........)" "0x\\1,\n" words "${words}")
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "@words@" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${learned}/${name}.bin)
endforeach()
target_include_directories(foreload_batch_auto PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(${learned}/weights.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# `./dev train` builds the program, and the tests check the library.
if(FORELOAD_TESTS)
  foreload_library(training FOLDERS training LEAVES_OUT "/(muon|train)\\.cpp" USES trackers)
  add_executable(train EXCLUDE_FROM_ALL training/muon.cpp training/train.cpp)
  target_link_libraries(train PRIVATE foreload_training)
  foreload_compile_settings(train)
endif()
