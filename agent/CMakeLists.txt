foreload_library(agent USES collectors config exporters)
