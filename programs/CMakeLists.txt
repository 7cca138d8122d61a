file(GLOB generate_sources CONFIGURE_DEPENDS generate/*.cpp)
add_library(bj_generate STATIC ${generate_sources})
target_include_directories(bj_generate PUBLIC ${PROJECT_SOURCE_DIR})
bj_unite(bj_generate)

add_compile_options(${BJ_COLD_CODE})
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/api/include)
add_library(bj_common OBJECT common/proof_viewer.cpp common/signals.cpp
  ${PROJECT_SOURCE_DIR}/library/platform/linux.cpp)
target_link_libraries(bj_common PRIVATE Boost::headers)

add_executable(bj-hello-world hello_world.c)
target_link_libraries(bj-hello-world PRIVATE ben-jose)

# All of ben-jose but main(), which ben-jose-mpi shares.
find_package(CLI11 2 REQUIRED)
file(GLOB command_sources CONFIGURE_DEPENDS ben_jose/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(bj_commands OBJECT ${command_sources})
if(BJ_SANITIZE)
  # Optimising CLI11 under a sanitizer takes a minute.
  set_source_files_properties(ben_jose/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
bj_unite(bj_commands)
target_link_libraries(bj_commands PRIVATE Boost::headers CLI11::CLI11)

# The library has the target name ben-jose.
add_executable(ben-jose-program ben_jose/main.cpp)
set_target_properties(ben-jose-program PROPERTIES OUTPUT_NAME ben-jose)
target_link_libraries(ben-jose-program PRIVATE bj_commands bj_common bj_generate)

# Loading a dozen shared libraries takes longer than many a solve.
set(archives -static-libstdc++ -static-libgcc -Wl,-Bstatic ${BJ_DEPENDENCY_FLAGS} -Wl,-Bdynamic)
if(BJ_STATIC_PROGRAM AND NOT BJ_SANITIZE)
  set(CMAKE_REQUIRED_LIBRARIES ${archives} Threads::Threads ${CMAKE_DL_LIBS})
  check_source_compiles(CXX "extern \"C\" int sqlite3_initialize(), SHA256_Init(void*);
    int main() { return sqlite3_initialize() + SHA256_Init(nullptr); }" BJ_HAVE_ARCHIVES)
endif()
if(BJ_STATIC_PROGRAM AND NOT BJ_SANITIZE AND BJ_HAVE_ARCHIVES)
  target_link_libraries(ben-jose-program PRIVATE
    $<TARGET_FILE:ben-jose-static> ${CMAKE_REQUIRED_LIBRARIES})
else()
  target_link_libraries(ben-jose-program PRIVATE ben-jose-static)
endif()

file(GLOB batch_sources CONFIGURE_DEPENDS batch/*.cpp)
add_library(bj_batch OBJECT ${batch_sources})
target_link_libraries(bj_batch PUBLIC Boost::filesystem)
bj_unite(bj_batch)
add_executable(bj-batch-solver)
target_link_libraries(bj-batch-solver PRIVATE bj_batch bj_common ben-jose)
add_executable(bj-solver-debug)
target_link_libraries(bj-solver-debug PRIVATE bj_batch bj_common dbg-ben-jose)

# Static, for the DIMACS writer: the generators are not part of the C API.
add_executable(bj-phi phi/main.cpp)
target_link_libraries(bj-phi PRIVATE bj_common bj_generate ben-jose-static Boost::filesystem)

set(targets ben-jose-program bj-batch-solver bj-hello-world bj-phi bj-solver-debug)

if(BJ_MPI)
  # The program uses the C interface.
  find_package(MPI COMPONENTS C)
endif()
if(BJ_MPI AND MPI_C_FOUND)
  add_executable(ben-jose-mpi mpi/main.cpp mpi/mpi_transport.cpp)
  bj_unite(ben-jose-mpi)
  target_compile_definitions(ben-jose-mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(ben-jose-mpi PRIVATE
    bj_commands bj_common bj_generate ben-jose-static MPI::MPI_C)
  list(APPEND targets ben-jose-mpi)
endif()

set(BJ_PROGRAM_TARGETS ${targets} PARENT_SCOPE)
