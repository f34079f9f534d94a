cmake_minimum_required(VERSION 3.24)
project(separate LANGUAGES CXX)

find_package(steinercut 0.1 CONFIG REQUIRED)
add_executable(separate separate.cpp)
target_link_libraries(separate PRIVATE steinercut::steinercut)
