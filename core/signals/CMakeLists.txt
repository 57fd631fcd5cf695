foreload_library(signals USES runtime stats)
