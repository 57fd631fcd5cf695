foreload_library(jobs SMALL USES predictors store LINKS nlohmann_json::nlohmann_json)
