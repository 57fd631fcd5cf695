foreload_library(collectors SMALL USES client LINKS PkgConfig::libproc2)
