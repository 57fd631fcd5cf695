foreload_library(exporters
  USES dispatch page
  LINKS nlohmann_json::nlohmann_json OpenSSL::SSL PkgConfig::prometheus ZLIB::ZLIB)
