foreload_library(predictors OPTIMISE 2 USES signals trackers)
# These share names of constants with their neighbours.
foreload_unity_group(batch_auto_trial batch/auto/trial.cpp batch/auto/weekdays.cpp)
