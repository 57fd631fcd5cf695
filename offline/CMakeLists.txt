# Only workbooks need these two. As shared libraries, every agent would hold their pages too.
find_library(EXPAT_LIBRARY NAMES libexpat.a expat REQUIRED)
find_library(MINIZIP_LIBRARY NAMES libminizip.a minizip REQUIRED)

foreload_library(offline OPTIMISE 2 USES query page predictors store
  LINKS nlohmann_json::nlohmann_json ${EXPAT_LIBRARY} ${MINIZIP_LIBRARY} ZLIB::ZLIB)
foreload_unity_folders(reader reader)

# In a unit this large GCC stops inlining, and `replay` would call the small, slow copies of
# string functions that the agent has.
set_source_files_properties(csv_writer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
