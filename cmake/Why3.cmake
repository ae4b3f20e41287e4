# The prover configuration for Why3. It holds absolute paths, so the build tree and each installation have their own.

set(why3_folder ${PROJECT_SOURCE_DIR}/why3)
set(why3_solver ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/probant)
configure_file(why3/probant.conf.in why3/probant.conf @ONLY)

if(NOT PROBANT_INSTALL)
  return()
endif()

set(why3_destination ${CMAKE_INSTALL_DATADIR}/probant/why3)
install(FILES why3/probant.drv why3/probant-ce.drv why3/common.gen
  why3/arithmetic.gen why3/bitvectors.gen why3/word.gen why3/floats.gen why3/format.gen
  DESTINATION ${why3_destination})
install(PROGRAMS why3/probant-why3 why3/probant-why3-ce why3/probant-frama-c DESTINATION ${why3_destination})
# The prefix is known only when installing.
install(CODE "
  set(PROJECT_VERSION ${PROJECT_VERSION})
  get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
  get_filename_component(why3_folder \"${why3_destination}\" ABSOLUTE BASE_DIR \"\${prefix}\")
  get_filename_component(why3_solver \"${CMAKE_INSTALL_BINDIR}/probant\" ABSOLUTE BASE_DIR \"\${prefix}\")
  configure_file(\"${PROJECT_SOURCE_DIR}/why3/probant.conf.in\" \"${PROJECT_BINARY_DIR}/why3/installed/probant.conf\" @ONLY)
")
install(FILES ${PROJECT_BINARY_DIR}/why3/installed/probant.conf DESTINATION ${why3_destination})
