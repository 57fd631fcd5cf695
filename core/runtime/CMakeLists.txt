foreload_library(runtime USES text LINKS Boost::headers Threads::Threads)
