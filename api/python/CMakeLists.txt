# The Python package, laid out in the build folder's `python`. Its module keeps to Python's stable
# ABI, so one build serves every Python from 3.10 on.

find_package(Python3 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python3_FOUND)
  return()
endif()

set(layout ${PROJECT_BINARY_DIR}/python)
file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  ben_jose/*.py ben_jose/*.pyi ben_jose/py.typed)
foreach(file IN LISTS package_files)
  configure_file(${file} ${layout}/${file} COPYONLY)
endforeach()

add_library(python-package MODULE core/literals.cpp core/module.cpp core/session.cpp)
bj_unite(python-package)
target_include_directories(python-package PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(python-package PRIVATE Py_LIMITED_API=0x030A0000 PY_SSIZE_T_CLEAN)
target_link_libraries(python-package PRIVATE Python3::Module ben-jose-static)
# It must not clash with a libben-jose that another module loads.
target_link_options(python-package PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
set_target_properties(python-package PROPERTIES
  PREFIX "" OUTPUT_NAME _core SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY ${layout}/ben_jose)

add_custom_target(wheel
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/build_backend.py
          ${layout} ${PROJECT_BINARY_DIR}/dist
  DEPENDS python-package)
