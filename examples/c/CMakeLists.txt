# A project of its own. With Probant installed under PREFIX:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/midpoint
cmake_minimum_required(VERSION 3.21)
project(Midpoint LANGUAGES C)

find_package(Probant REQUIRED)

add_executable(midpoint midpoint.c)
target_link_libraries(midpoint PRIVATE Probant::C)
