foreload_library(store OPTIMISE s USES signals LINKS SQLite::SQLite3)
