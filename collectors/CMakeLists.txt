foreload_library(collectors USES http LINKS nlohmann_json::nlohmann_json PkgConfig::libproc2)
