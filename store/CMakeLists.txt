foreload_library(store SMALL USES signals LINKS SQLite::SQLite3)
