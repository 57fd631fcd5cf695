foreload_library(client SMALL USES signals LINKS nlohmann_json::nlohmann_json OpenSSL::SSL)
