foreload_library(client USES signals LINKS nlohmann_json::nlohmann_json OpenSSL::SSL)
