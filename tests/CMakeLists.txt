# One test program a folder; it links the layer of the same name, if there is one.
find_package(Catch2 REQUIRED)
add_compile_options(-O0) # tests are many and short: their time goes into compiling

if(Catch2_VERSION VERSION_LESS 3)
  add_library(test_main STATIC support/main.cpp)
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
else()
  add_library(test_main INTERFACE)
  target_link_libraries(test_main INTERFACE Catch2::Catch2WithMain)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC
  PROBANT_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}" PROBANT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC test_main Threads::Threads)
probant_unite_folders(test_support)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    continue()
  endif()
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  set_target_properties(test_${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(test_${folder} PRIVATE test_support $<TARGET_NAME_IF_EXISTS:probant_${folder}>)
  probant_unite_folders(test_${folder})
  if(NOT folder MATCHES "^verifie(rs|d)$") # they need programs that only `./dev verifiers` and `./dev agreement` provide
    add_test(NAME ${folder} COMMAND test_${folder})
  endif()
endforeach()
target_link_libraries(test_checker PRIVATE probant_proofs) # to list the steps of the kept certificates
target_link_libraries(test_cli PRIVATE probant_base) # for its pipes and child processes
target_link_libraries(test_difference PRIVATE probant_theories)
target_link_libraries(test_arithmetic PRIVATE probant_theories)
find_library(PROBANT_MPFR mpfr REQUIRED)
target_link_libraries(test_floats PRIVATE probant-check-parts probant_engine ${PROBANT_MPFR})
target_link_libraries(test_strings PRIVATE probant-check-parts)
target_link_libraries(test_gate PRIVATE probant_tools)
target_link_libraries(test_verified PRIVATE probant_tools)
target_link_libraries(test_cubes PRIVATE probant_tools)
target_link_libraries(test_threads PRIVATE probant_api)
target_link_libraries(test_finite PRIVATE probant_input)
target_link_libraries(test_engine PRIVATE probant_input)

# Debian does not package these programs. Their tests are hidden under a tag, and skipped if PATH lacks them.
foreach(peer IN ITEMS cake_lpr drat-trim)
  add_test(NAME proofs.${peer} COMMAND sh -c "command -v \"$0\" || exit 77; exec \"$1\" \"[$0]\""
    ${peer} $<TARGET_FILE:test_proofs>)
  set_tests_properties(proofs.${peer} PROPERTIES SKIP_RETURN_CODE 77 FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

if(NOT PROBANT_SANITIZE)
  add_test(NAME install COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DGENERATOR=${CMAKE_GENERATOR} -DCOMPILER=${CMAKE_CXX_COMPILER} -P ${CMAKE_CURRENT_SOURCE_DIR}/install.cmake)
endif()
