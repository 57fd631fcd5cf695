foreload_library(trackers USES stats text)
