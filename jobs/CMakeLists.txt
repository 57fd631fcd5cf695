foreload_library(jobs USES predictors store LINKS nlohmann_json::nlohmann_json)
