foreload_library(config OPTIMISE s USES collectors trackers LINKS tomlplusplus::tomlplusplus)
