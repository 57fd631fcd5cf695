foreload_library(agent OPTIMISE s USES config exporters)
