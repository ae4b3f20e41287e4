# For find_package(Probant): gives the static library Probant::Probant, the shared one Probant::C, and the programs
# Probant::probant and Probant::probant-check.

if(NOT TARGET Probant::GMP)
  find_library(PROBANT_GMP_LIBRARY gmp)
  find_library(PROBANT_GMPXX_LIBRARY gmpxx)
  if(NOT PROBANT_GMP_LIBRARY OR NOT PROBANT_GMPXX_LIBRARY)
    set(Probant_FOUND FALSE)
    set(Probant_NOT_FOUND_MESSAGE "Probant needs GMP (on Debian: libgmp-dev)")
    return()
  endif()
  add_library(Probant::GMP INTERFACE IMPORTED)
  target_link_libraries(Probant::GMP INTERFACE ${PROBANT_GMPXX_LIBRARY} ${PROBANT_GMP_LIBRARY})
endif()

include(CMakeFindDependencyMacro)
find_dependency(Threads)

if(NOT TARGET Probant::nauty)
  find_library(PROBANT_NAUTY_LIBRARY nauty)
  if(NOT PROBANT_NAUTY_LIBRARY)
    set(Probant_FOUND FALSE)
    set(Probant_NOT_FOUND_MESSAGE "Probant needs nauty (on Debian: libnauty-dev, or libnauty2-dev before Debian 13)")
    return()
  endif()
  add_library(Probant::nauty INTERFACE IMPORTED)
  target_link_libraries(Probant::nauty INTERFACE ${PROBANT_NAUTY_LIBRARY})
endif()

include(${CMAKE_CURRENT_LIST_DIR}/ProbantTargets.cmake)
