foreload_library(config USES dispatch LINKS tomlplusplus::tomlplusplus)
