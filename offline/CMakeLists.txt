foreload_library(offline USES client page predictors store LINKS nlohmann_json::nlohmann_json)
