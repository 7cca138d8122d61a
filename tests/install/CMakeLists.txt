# A project outside the checkout could not link sanitized libraries.
if(BJ_INSTALL AND NOT BJ_SANITIZE)
  foreach(way tree package fetch)
    add_test(NAME install-${way}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/outside_project.sh ${way} ${PROJECT_BINARY_DIR})
  endforeach()
endif()
