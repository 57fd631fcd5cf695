foreload_library(stats LINKS Boost::headers Eigen3::Eigen)
# At -O3, Eigen and Boost.Math unroll into much code for little speed.
set_source_files_properties(arma_css.cpp fourier.cpp least_squares.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
set_source_files_properties(distributions.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
