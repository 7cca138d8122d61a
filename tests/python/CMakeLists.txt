if(NOT TARGET python-package)
  return()
endif()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

foreach(name package install readme)
  add_test(NAME python-${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(python-${name} PROPERTIES LABELS python
    ENVIRONMENT "BJ_BUILT=${PROJECT_BINARY_DIR}")
endforeach()
set_property(TEST python-package APPEND PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
