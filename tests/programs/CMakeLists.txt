find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
foreach(name command_line legacy_programs other_solvers outputs parallel_batch)
  add_test(NAME programs-${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(programs-${name} PROPERTIES
    ENVIRONMENT "BJ_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};BJ_SANITIZE=${BJ_SANITIZE}")
endforeach()
set_tests_properties(programs-parallel_batch PROPERTIES LABELS concurrent)
