# Installs the build, moves the result, and builds and runs examples/library against it, all outside the source tree.
# Run by CTest with BUILD, SOURCE, GENERATOR and COMPILER set.

execute_process(COMMAND mktemp -d OUTPUT_VARIABLE work OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

function(step)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE code OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT code EQUAL 0)
    file(REMOVE_RECURSE ${work})
    message(FATAL_ERROR "${ARGN}: ${code}\n${output}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

step(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/installed)
file(RENAME ${work}/installed ${work}/moved)
file(WRITE ${work}/false.smt2 "(assert false)(check-sat)")
step(${work}/moved/bin/probant --expect unsat ${work}/false.smt2)

file(COPY ${SOURCE}/examples/library DESTINATION ${work})
step(${CMAKE_COMMAND} -S ${work}/library -B ${work}/build -DCMAKE_PREFIX_PATH=${work}/moved
  -DCMAKE_CXX_COMPILER=${COMPILER} -G ${GENERATOR})
step(${CMAKE_COMMAND} --build ${work}/build)
step(${work}/build/schedule)
file(REMOVE_RECURSE ${work})
if(NOT output MATCHES "6 hours are too few, since\n  the build [^\n]*\n  the test takes 4 hours\n$")
  message(FATAL_ERROR "the example printed:\n${output}")
endif()
