# Installs the build, moves the result, and builds and runs the examples in C and C++ and tests/shipping/consumer
# against it, all outside the source tree. Run by CTest with BUILD, SOURCE, GENERATOR and COMPILER set.

execute_process(COMMAND mktemp -d OUTPUT_VARIABLE work OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

function(step)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE code OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT code EQUAL 0)
    file(REMOVE_RECURSE ${work})
    message(FATAL_ERROR "${ARGN}: ${code}\n${output}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

# Of what the last step printed.
function(expect pattern)
  if(NOT output MATCHES "${pattern}")
    file(REMOVE_RECURSE ${work})
    message(FATAL_ERROR "expected ${pattern}, but found:\n${output}")
  endif()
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
expect("6 hours are too few, since\n  the build [^\n]*\n  the test takes 4 hours\n$")

set(midpoints "^[^\n]* is wrong for [0-9]+ and [0-9]+\n[^\n]* is right\n$")
step(${CMAKE_COMMAND} -S ${SOURCE}/examples/c -B ${work}/c -DCMAKE_PREFIX_PATH=${work}/moved -G ${GENERATOR})
step(${CMAKE_COMMAND} --build ${work}/c)
step(${work}/c/midpoint)
expect("${midpoints}")

load_cache(${BUILD} READ_WITH_PREFIX "" CMAKE_INSTALL_LIBDIR)
set(libraries ${work}/moved/${CMAKE_INSTALL_LIBDIR})
step(${CMAKE_COMMAND} -E env PKG_CONFIG_PATH=${libraries}/pkgconfig pkg-config --cflags --libs probant)
separate_arguments(flags UNIX_COMMAND "${output}")
step(cc -std=c99 -Wall -Wextra -pedantic -Werror ${SOURCE}/examples/c/midpoint.c ${flags} -o ${work}/midpoint)
step(${CMAKE_COMMAND} -E env LD_LIBRARY_PATH=${libraries} ${work}/midpoint)
expect("${midpoints}")
step(objdump --private-headers ${work}/midpoint)
expect("NEEDED +libprobant\\.so\\.0\n")
step(nm --dynamic --defined-only --just-symbols ${libraries}/libprobant.so.0)
expect("^((probant_[a-z_]+[@A-Z0-9_.]*|PROBANT_[0-9._]+)\n)+$")
# The library has been using the checker that was moved with it.
file(RENAME ${work}/moved/bin/probant-check ${work}/checker)
file(CREATE_LINK /bin/false ${work}/moved/bin/probant-check SYMBOLIC)
step(${work}/c/midpoint)
expect("^[^\n]*: [^\n]*checker[^\n]*\n[^\n]*: [^\n]*checker")
file(RENAME ${work}/checker ${work}/moved/bin/probant-check)

foreach(language C CXX)
  step(${CMAKE_COMMAND} -S ${SOURCE}/tests/shipping/consumer -B ${work}/${language} -DLANGUAGE=${language}
    -DCMAKE_PREFIX_PATH=${work}/moved -DCMAKE_CXX_COMPILER=${COMPILER} -G ${GENERATOR})
  step(${CMAKE_COMMAND} --build ${work}/${language})
  foreach(program direct through_shared)
    step(${work}/${language}/${program})
    expect("^as expected\n$")
  endforeach()
endforeach()

# Static programs come with the full texts of the licences, or are not installed.
load_cache(${BUILD} READ_WITH_PREFIX "" PROBANT_STATIC GMP_ARCHIVE GMPXX_ARCHIVE NAUTY_ARCHIVE)
if(PROBANT_STATIC AND GMP_ARCHIVE AND GMPXX_ARCHIVE AND NAUTY_ARCHIVE)
  set(notices ${work}/moved/share/doc/probant/notices)
  function(expect_text name pattern)
    step(cat ${notices}/${name})
    expect("${pattern}")
  endfunction()
  expect_text(LGPL-2.1 "LESSER GENERAL PUBLIC LICENSE\n +Version 2.1.*END OF TERMS")
  expect_text(LGPL-3 "LESSER GENERAL PUBLIC LICENSE\n +Version 3.*Combined Works")
  expect_text(GPL-2 "GNU GENERAL PUBLIC LICENSE\n +Version 2.*END OF TERMS")
  expect_text(GPL-3 "GNU GENERAL PUBLIC LICENSE\n +Version 3.*END OF TERMS")
  expect_text(Apache-2.0 "Apache License\n +Version 2.0.*END OF TERMS")
  expect_text(gcc "GCC RUNTIME LIBRARY EXCEPTION.*No Weakening of GCC Copyleft")
  expect_text(gmp "Free Software Foundation")
  expect_text(glibc "Free Software Foundation")
  expect_text(nauty "Brendan")
  expect_text(cli11 "Henry Schreiner")

  file(REMOVE ${notices}/LGPL-3)
  step(${CMAKE_COMMAND} -S ${SOURCE} -B ${work}/lacking -DPROBANT_TESTS=OFF -DPROBANT_NOTICES=${notices}
    -DCMAKE_CXX_COMPILER=${COMPILER} -G ${GENERATOR})
  step(sh -c "! \"$0\" --install lacking --prefix refused && test ! -e refused" ${CMAKE_COMMAND}
    WORKING_DIRECTORY ${work})
  expect("These files are missing:[ \n]*[^\n]*/notices/LGPL-3[ \n]*Configure with")
endif()
file(REMOVE_RECURSE ${work})
