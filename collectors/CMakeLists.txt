foreload_library(collectors OPTIMISE s USES query LINKS PkgConfig::libproc2)
