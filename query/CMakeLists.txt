foreload_library(query OPTIMISE s USES http signals LINKS nlohmann_json::nlohmann_json)
set_source_files_properties(points.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
