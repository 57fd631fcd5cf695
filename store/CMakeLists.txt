foreload_library(store USES signals LINKS SQLite::SQLite3)
