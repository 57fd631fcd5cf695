foreload_library(query OPTIMISE 2 USES http signals LINKS nlohmann_json::nlohmann_json)
