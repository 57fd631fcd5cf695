foreload_library(query OPTIMISE s USES http signals LINKS nlohmann_json::nlohmann_json)
