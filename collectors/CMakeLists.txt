foreload_library(collectors OPTIMISE 2 USES query LINKS PkgConfig::libproc2)
