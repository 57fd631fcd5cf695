foreload_library(config USES predictors runtime LINKS tomlplusplus::tomlplusplus)
