foreload_library(offline OPTIMISE 1 USES reader page predictors store LEAVES_OUT /offline/reader/)
# `replay` spends much of its time here.
set_source_files_properties(csv_writer.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
