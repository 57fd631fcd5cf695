foreload_library(exporters OPTIMISE s
  USES http jobs page snapshot
  LINKS nlohmann_json::nlohmann_json PkgConfig::re2 PkgConfig::snappy)
# A scrape is a good part of an idle agent's work.
set_source_files_properties(exposition.cpp metrics.cpp remote_read.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
