foreload_library(dispatch USES predictors signals)
