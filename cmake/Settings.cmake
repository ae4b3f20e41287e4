# Compiler settings and system libraries that all targets share.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wshadow -Werror=switch) # a missing case never builds
if(PROBANT_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT PROBANT_SANITIZE)
  # A large unit otherwise uses up its allowance for inlining, and then even calls push_back.
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " --param=inline-unit-growth=100")
endif()
if(PROBANT_SANITIZE)
  add_compile_options(-fsanitize=${PROBANT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${PROBANT_SANITIZE})
  add_compile_definitions(PROBANT_SANITIZED _GLIBCXX_ASSERTIONS)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1") # with assertions, and quicker to compile
endif()
if(PROBANT_SANITIZE MATCHES address)
  # Its tables would need a million relocations at each start.
  add_compile_options(-fno-pie)
  add_link_options(-no-pie)
endif()

find_path(GMP_INCLUDE_DIR gmpxx.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_library(GMP_ARCHIVE libgmp.a)
find_library(GMPXX_ARCHIVE libgmpxx.a)
find_path(NAUTY_INCLUDE_DIR nauty.h PATH_SUFFIXES nauty REQUIRED)
find_path(NAUTY_SPARSE_INCLUDE_DIR nausparse.h PATH_SUFFIXES nauty REQUIRED)
find_library(NAUTY_LIBRARY nauty REQUIRED)
find_library(NAUTY_ARCHIVE libnauty.a)
find_package(Threads REQUIRED)

if(PROBANT_STATIC AND NOT PROBANT_SANITIZE AND GMP_ARCHIVE AND GMPXX_ARCHIVE AND NAUTY_ARCHIVE
    AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(PROBANT_PROGRAM_LINK_OPTIONS -static -Wl,--gc-sections)
  # The system's archives are not position-independent, so only programs get them, and not a user's shared library.
  set(in_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  set(PROBANT_GMP
    "$<IF:${in_program},${GMPXX_ARCHIVE},${GMPXX_LIBRARY}>" "$<IF:${in_program},${GMP_ARCHIVE},${GMP_LIBRARY}>")
  set(PROBANT_NAUTY "$<IF:${in_program},${NAUTY_ARCHIVE},${NAUTY_LIBRARY}>")
else()
  set(PROBANT_GMP ${GMPXX_LIBRARY} ${GMP_LIBRARY})
  set(PROBANT_NAUTY ${NAUTY_LIBRARY})
endif()
include_directories(SYSTEM ${GMP_INCLUDE_DIR})

# With CMAKE_UNITY_BUILD, each folder of the target is compiled as one unit. That reads the system headers once and not
# for every file, and lets the compiler inline across files. So local names must differ within a folder.
function(probant_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP "${group}")
  endforeach()
endfunction()

# Lets a static library become part of a shared one. As none of its functions may be replaced at load time, they are
# inlined and called as in a program, so one compilation serves both.
function(probant_make_shareable target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()
