foreload_library(offline OPTIMISE 2 USES query page predictors store LINKS nlohmann_json::nlohmann_json)
