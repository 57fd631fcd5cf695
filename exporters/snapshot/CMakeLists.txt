foreload_library(snapshot USES dispatch)
