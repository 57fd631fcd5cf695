foreload_library(exporters
  USES page predictors signals
  LINKS nlohmann_json::nlohmann_json PkgConfig::prometheus ZLIB::ZLIB)
