foreload_library(stats OPTIMISE 2 LINKS Boost::headers Eigen3::Eigen)
