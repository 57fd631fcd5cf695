foreload_library(collectors USES signals)
