foreload_library(http OPTIMISE s USES runtime LINKS OpenSSL::SSL PkgConfig::libdeflate)
