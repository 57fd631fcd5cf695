foreload_library(stats LINKS Eigen3::Eigen)
