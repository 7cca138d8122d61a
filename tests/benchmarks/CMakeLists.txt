find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME benchmarks COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks_test.py)
set_tests_properties(benchmarks PROPERTIES LABELS python
  ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/benchmarks)
