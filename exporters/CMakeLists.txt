foreload_library(exporters SMALL
  USES dispatch jobs page
  LINKS nlohmann_json::nlohmann_json OpenSSL::SSL PkgConfig::prometheus ZLIB::ZLIB)
# A scrape is a good part of an idle agent's work.
set_source_files_properties(metrics.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
