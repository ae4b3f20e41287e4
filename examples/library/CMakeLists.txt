# A project of its own. With Probant installed under PREFIX:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/schedule
cmake_minimum_required(VERSION 3.21)
project(Schedule LANGUAGES CXX)

find_package(Probant REQUIRED)

add_executable(schedule schedule.cpp)
target_link_libraries(schedule PRIVATE Probant::Probant)
