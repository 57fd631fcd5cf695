find_library(CCTZ_LIBRARY cctz REQUIRED)

foreload_library(text LINKS ${CCTZ_LIBRARY} fmt::fmt)
