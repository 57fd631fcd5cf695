foreload_library(config USES collectors dispatch jobs LINKS tomlplusplus::tomlplusplus)
