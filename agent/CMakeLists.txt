foreload_library(agent OPTIMISE 2 USES config exporters)
