foreload_library(agent USES config exporters)
