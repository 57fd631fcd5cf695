foreload_library(collectors USES signals LINKS PkgConfig::libproc2)
