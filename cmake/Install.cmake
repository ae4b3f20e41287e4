# The targets Probant::*, the same for a parent project and for find_package, and what `cmake --install` copies.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Users write <probant/NAME>, and see no other header.
file(GLOB public_headers CONFIGURE_DEPENDS solver/api/probant.hpp solver/api/probant.h solver/api/ipasir.h)
foreach(header IN LISTS public_headers)
  cmake_path(GET header FILENAME name)
  configure_file(${header} include/probant/${name} COPYONLY)
endforeach()

add_library(Probant INTERFACE)
add_library(Probant::Probant ALIAS Probant)
add_executable(Probant::probant ALIAS probant)
add_executable(Probant::probant-check ALIAS probant-check)
add_dependencies(Probant probant-check)
target_link_libraries(Probant INTERFACE $<LINK_ONLY:probant_api>)
# A project in C alone knows no C++ compiler: it can be asked for no standard, and must be given the C++ runtime.
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_DUPLICATES runtime)
foreach(library IN LISTS runtime)
  target_link_libraries(probant_proofs INTERFACE $<$<NOT:$<LINK_LANGUAGE:CXX>>:${library}>)
endforeach()
target_compile_features(Probant INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
target_include_directories(Probant INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_definitions(Probant INTERFACE
  "$<BUILD_INTERFACE:PROBANT_CHECKER=\"$<TARGET_FILE:probant-check>\">"
  "$<INSTALL_INTERFACE:PROBANT_CHECKER=\"$<TARGET_FILE:Probant::probant-check>\">")

if(NOT PROBANT_INSTALL)
  return()
endif()

set(guides_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/probant)
# First, so that nothing is copied if they are missing.
probant_install_notices(${guides_dir}/notices)

get_property(layers GLOBAL PROPERTY PROBANT_LAYERS)
list(REMOVE_ITEM layers probant_tools) # only the program uses it
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Probant)
install(TARGETS probant probant-check Probant probant_proofs ${layers} EXPORT ProbantTargets)
install(FILES ${public_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/probant)
install(EXPORT ProbantTargets NAMESPACE Probant:: DESTINATION ${package_dir})
write_basic_package_version_file(ProbantConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/ProbantConfig.cmake ${PROJECT_BINARY_DIR}/ProbantConfigVersion.cmake DESTINATION ${package_dir})

# In the layout of the source tree, so that the links between them hold.
install(FILES README.md CONTRIBUTING.md DESTINATION ${guides_dir})
install(FILES proofs/FORMAT.md DESTINATION ${guides_dir}/proofs)
install(DIRECTORY docs examples DESTINATION ${guides_dir} USE_SOURCE_PERMISSIONS PATTERN build EXCLUDE)

if(NOT CMAKE_CROSSCOMPILING)
  configure_file(cmake/Manuals.cmake.in Manuals.cmake @ONLY)
  install(SCRIPT ${PROJECT_BINARY_DIR}/Manuals.cmake)
  install(CODE "probant_install_manuals(\"$<TARGET_FILE:probant>\")")
endif()
