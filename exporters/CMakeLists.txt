foreload_library(exporters OPTIMISE 2
  USES http jobs page snapshot
  LINKS nlohmann_json::nlohmann_json PkgConfig::re2 PkgConfig::snappy)
