if(TARGET ben-jose-mpi)
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
  add_test(NAME mpi COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/mpirun_test.py)
  # Open MPI does not free all that it takes.
  set(environment BJ_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ASAN_OPTIONS=detect_leaks=0
    PYTHONPATH=${PROJECT_SOURCE_DIR}/benchmarks:${PROJECT_SOURCE_DIR}/tests/programs)
  set_tests_properties(mpi PROPERTIES LABELS python ENVIRONMENT "${environment}")
endif()
