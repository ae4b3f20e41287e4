# The native part of the Python package, and what else its wheel holds beside the Python files.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

pybind11_add_module(_native NO_EXTRAS native/module.cpp)
target_link_libraries(_native PRIVATE probant_api)
# An RPATH, unlike a RUNPATH, also holds for what the libraries beside it need.
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL LINKER:--disable-new-dtags)
set_target_properties(_native PROPERTIES INSTALL_RPATH "$ORIGIN/lib")

probant_install_notices(probant/notices)
install(TARGETS _native DESTINATION probant)
install(TARGETS probant probant-check DESTINATION probant/bin)

# The archives of GMP and nauty cannot be part of a module, so their shared libraries go along, under the names by which
# they are asked for.
install(CODE [[
  file(GET_RUNTIME_DEPENDENCIES MODULES "$<TARGET_FILE:_native>" RESOLVED_DEPENDENCIES_VAR libraries
    PRE_INCLUDE_REGEXES "gmp|nauty" PRE_EXCLUDE_REGEXES ".*")
  file(MAKE_DIRECTORY "${CMAKE_INSTALL_PREFIX}/probant/lib")
  foreach(library IN LISTS libraries)
    cmake_path(GET library FILENAME name)
    file(COPY_FILE "${library}" "${CMAKE_INSTALL_PREFIX}/probant/lib/${name}")
  endforeach()
]])
if(NOT PROBANT_PROGRAM_LINK_OPTIONS)
  set_target_properties(probant probant-check PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
endif()
