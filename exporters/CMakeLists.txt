foreload_library(exporters
  USES dispatch page
  LINKS nlohmann_json::nlohmann_json PkgConfig::prometheus ZLIB::ZLIB)
