foreload_library(agent SMALL USES config exporters)
