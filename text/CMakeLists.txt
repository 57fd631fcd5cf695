foreload_library(text LINKS fmt::fmt)
