bj_add_test(pages page_files_test.cpp)

foreach(suite logic browser)
  add_test(NAME pages-${suite}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${suite} ${PROJECT_BINARY_DIR} "${BJ_CYTOSCAPE}")
  set_tests_properties(pages-${suite} PROPERTIES LABELS browser SKIP_RETURN_CODE 77 TIMEOUT 300)
endforeach()
