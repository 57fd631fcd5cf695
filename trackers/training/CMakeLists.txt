# `./dev train` builds the program, and the tests check the library.
add_library(foreload_training STATIC examples.cpp generator.cpp gradient.cpp load.cpp stock.cpp)
target_link_libraries(foreload_training PUBLIC foreload_predictors)
foreload_compile_settings(foreload_training)
foreload_optimise(foreload_training 2)

add_executable(train EXCLUDE_FROM_ALL muon.cpp train.cpp)
target_link_libraries(train PRIVATE foreload_training)
foreload_compile_settings(train)
