find_library(CCTZ_LIBRARY cctz REQUIRED)

foreload_library(http FOLDERS http OPTIMISE s USES core LINKS OpenSSL::SSL PkgConfig::libdeflate)
foreload_library(core FOLDERS runtime signals stats text
  LINKS ${CCTZ_LIBRARY} Boost::headers Eigen3::Eigen fmt::fmt Threads::Threads)
foreload_unity_folders(stats stats)
