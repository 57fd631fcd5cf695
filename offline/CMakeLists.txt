find_library(CCTZ_LIBRARY cctz REQUIRED)

foreload_library(offline
  USES page predictors runtime
  LINKS ${CCTZ_LIBRARY} nlohmann_json::nlohmann_json)
