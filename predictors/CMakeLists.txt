foreload_library(predictors USES trackers)
target_compile_options(foreload_predictors PRIVATE $<$<CONFIG:Release>:-O2>)
