# libprobant.so, with the C interface. The number in its name rises only if a program would have to be compiled anew.

cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_BINDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR} OUTPUT_VARIABLE programs)
set_property(SOURCE solver/api/c/interface.cpp DIRECTORY . solver APPEND PROPERTY COMPILE_DEFINITIONS
  "PROBANT_PROGRAMS_FROM_LIBRARY=\"${programs}\"")
target_link_libraries(probant_api PRIVATE ${CMAKE_DL_LIBS})

if(PROBANT_SANITIZE) # its code is not position-independent
  return()
endif()

add_library(probant_shared SHARED solver/api/c/interface.cpp)
add_library(Probant::C ALIAS probant_shared)
add_dependencies(probant_shared probant-check)
target_link_libraries(probant_shared PRIVATE probant_api)
target_include_directories(probant_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set(exports ${PROJECT_SOURCE_DIR}/solver/api/c/exports.map)
target_link_options(probant_shared PRIVATE "LINKER:--version-script=${exports}" LINKER:--no-undefined)
set_target_properties(probant_shared PROPERTIES
  OUTPUT_NAME probant EXPORT_NAME C VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${exports}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib UNITY_BUILD OFF)

if(PROBANT_INSTALL)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}
    OUTPUT_VARIABLE headers_from_library)
  configure_file(cmake/probant.pc.in probant.pc @ONLY)
  install(TARGETS probant_shared EXPORT ProbantTargets)
  install(FILES ${PROJECT_BINARY_DIR}/probant.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()
