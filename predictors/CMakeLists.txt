foreload_library(predictors USES trackers)
