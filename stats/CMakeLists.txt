foreload_library(stats LINKS Boost::headers Eigen3::Eigen)
