foreload_library(agent OPTIMISE s USES config exporters)
# A post can hold a thousand samples, once a second.
set_source_files_properties(post_samples.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
