foreload_library(collectors USES client LINKS PkgConfig::libproc2)
