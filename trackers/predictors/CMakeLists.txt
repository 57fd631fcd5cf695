foreload_library(predictors OPTIMISE 2 USES signals trackers LEAVES_OUT /batch/auto/)
foreload_unity_folders(batch batch)

# The learned model is optimised in every kind of build, since Eigen is otherwise far too slow.
# It keeps no state, so ThreadSanitizer has nothing to find in it. A bad pointer in it is left to
# AddressSanitizer, since checking each one twice takes minutes.
file(GLOB sources CONFIGURE_DEPENDS batch/auto/*.cpp)
add_library(foreload_batch_auto OBJECT ${sources})
target_link_libraries(foreload_batch_auto PRIVATE foreload_signals)
foreload_compile_settings(foreload_batch_auto)
target_compile_options(foreload_batch_auto PRIVATE -O2
  -fno-sanitize=thread,null,alignment,object-size,pointer-overflow)
target_sources(foreload_predictors PRIVATE $<TARGET_OBJECTS:foreload_batch_auto>)

# Its weights become a list of words for weights.cpp.
set(weights ${CMAKE_CURRENT_SOURCE_DIR}/batch/auto/weights.bin)
file(READ ${weights} words HEX)
string(REGEX REPLACE "(........)" "0x\\1,\n" words "${words}")
file(CONFIGURE OUTPUT weights.inc CONTENT "@words@" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${weights})
target_include_directories(foreload_batch_auto PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(batch/auto/weights.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
