foreload_library(config OPTIMISE s USES collectors dispatch jobs LINKS tomlplusplus::tomlplusplus)
