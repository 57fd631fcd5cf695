foreload_library(jobs OPTIMISE s USES predictors store LINKS nlohmann_json::nlohmann_json)
