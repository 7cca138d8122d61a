find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(names simulation)
if(TARGET ben-jose-mpi)
  list(APPEND names mpirun)
endif()
# Open MPI does not free all that it takes.
set(environment BJ_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ASAN_OPTIONS=detect_leaks=0
  PYTHONPATH=${PROJECT_SOURCE_DIR}/benchmarks:${PROJECT_SOURCE_DIR}/tests/programs
  PYTHONDONTWRITEBYTECODE=1)
foreach(name IN LISTS names)
  add_test(NAME mpi-${name}
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(mpi-${name} PROPERTIES LABELS python ENVIRONMENT "${environment}")
endforeach()
