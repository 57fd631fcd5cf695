foreload_library(agent LEAVES_OUT /agent/library/ USES config exporters LINKS SQLiteCpp)
foreload_unity_folders(store jobs store)

add_library(foreload_library SHARED library/agent.cpp library/forecaster.cpp library/history.cpp)
add_library(foreload::foreload ALIAS foreload_library)
target_link_libraries(foreload_library PRIVATE foreload_agent)
# A thread that was stuck can outlive its agent, so the code must never be unloaded.
target_link_options(foreload_library PRIVATE LINKER:-z,nodelete
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/library/exports.map)
target_include_directories(foreload_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(foreload_library INTERFACE cxx_std_17)
foreload_compile_settings(foreload_library)
set_target_properties(foreload_library PROPERTIES
  OUTPUT_NAME foreload EXPORT_NAME foreload VERSION ${PROJECT_VERSION} SOVERSION 0)
