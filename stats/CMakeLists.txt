foreload_library(stats)
