# Two classes of one name in different folders would link without a word and share their inline
# members. Compiling every header in one source turns that into an error.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/library/*.h ${PROJECT_SOURCE_DIR}/skeleton/*.h)
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN headers "" includes)
file(CONFIGURE OUTPUT all_headers.cpp CONTENT "${includes}")
add_library(bj_all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
target_link_libraries(bj_all_headers PRIVATE bj_core_objects)

add_library(bj_ipasir_samples OBJECT ipasir_samples.c)
target_include_directories(bj_ipasir_samples PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(bj_ipasir_samples PRIVATE -Wstrict-prototypes -Wno-missing-prototypes)
