# Only workbooks need these two. As shared libraries, every agent would hold their pages too.
find_library(EXPAT_LIBRARY NAMES libexpat.a expat REQUIRED)
find_library(MINIZIP_LIBRARY NAMES libminizip.a minizip REQUIRED)

foreload_library(reader OPTIMISE 2 USES query
  LINKS nlohmann_json::nlohmann_json ${EXPAT_LIBRARY} ${MINIZIP_LIBRARY} ZLIB::ZLIB)
