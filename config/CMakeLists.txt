foreload_library(config SMALL USES collectors dispatch jobs LINKS tomlplusplus::tomlplusplus)
