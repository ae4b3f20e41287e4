file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(probant_proofs STATIC ${sources})
target_include_directories(probant_proofs PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(probant_proofs PUBLIC "$<BUILD_INTERFACE:${PROBANT_GMP}>" $<INSTALL_INTERFACE:Probant::GMP>)
