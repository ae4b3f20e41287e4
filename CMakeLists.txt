cmake_minimum_required(VERSION 3.21)
project(Probant VERSION 0.1.0 DESCRIPTION "A SAT/SMT solver whose every answer is certified" LANGUAGES C CXX)

option(PROBANT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PROBANT_WERROR "Treat warnings as errors" OFF)
option(PROBANT_STATIC "Link the programs statically where possible, which halves their start-up time" ON)
set(PROBANT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/Settings.cmake)

add_subdirectory(checker)
add_subdirectory(proofs)
add_subdirectory(solver)
include(cmake/Install.cmake)
include(cmake/Why3.cmake)
if(PROBANT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
