cmake_minimum_required(VERSION 3.24)
project(separate LANGUAGES C)

find_package(steinercut 0.2 CONFIG REQUIRED)
add_executable(separate separate.c)
target_link_libraries(separate PRIVATE steinercut::c)
