foreload_library(exporters
  USES dispatch jobs page
  LINKS nlohmann_json::nlohmann_json OpenSSL::SSL PkgConfig::prometheus ZLIB::ZLIB)
