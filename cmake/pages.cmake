# The text of the HTML pages. Sets BJ_PAGE_SOURCES, a generated source that belongs to the core.

option(BJ_FETCH_CYTOSCAPE "Get cytoscape.js, which draws the pages' graphs, with npm" ON)
set(BJ_CYTOSCAPE_FILE "" CACHE FILEPATH "A copy of cytoscape.min.js to use instead of npm's")

# Sets VARIABLE to the path of cytoscape.js at the version and checksum of the lock file, or to ""
# if npm cannot get it. Once that has worked, npm runs again only when the lock file changes.
function(bj_fetch_cytoscape variable)
  set(${variable} "" PARENT_SCOPE)
  set(lock ${PROJECT_SOURCE_DIR}/pages/package-lock.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lock})
  file(SHA256 ${lock} lock_hash)
  set(folder ${PROJECT_BINARY_DIR}/pages/cytoscape)
  set(stamp ${folder}/installed-${lock_hash})
  if(NOT EXISTS ${stamp})
    find_program(BJ_NPM npm)
    if(NOT BJ_NPM)
      message(STATUS "No npm: the pages will have tables and no drawings")
      return()
    endif()
    file(REMOVE_RECURSE ${folder})
    file(COPY ${PROJECT_SOURCE_DIR}/pages/package.json ${lock} DESTINATION ${folder})
    # Without a network, npm's own retries would take minutes.
    execute_process(
      COMMAND ${BJ_NPM} ci --omit=dev --ignore-scripts --no-audit --no-fund --no-update-notifier
              --prefer-offline --fetch-retries=0 --fetch-timeout=10000
      WORKING_DIRECTORY ${folder} TIMEOUT 30 RESULT_VARIABLE status
      OUTPUT_FILE ${folder}/npm.log ERROR_FILE ${folder}/npm.log)
    if(NOT status EQUAL 0 OR NOT EXISTS ${folder}/node_modules/cytoscape)
      message(STATUS "npm failed (see ${folder}/npm.log): the pages will have tables and no drawings")
      return()
    endif()
    file(TOUCH ${stamp})
  endif()
  set(${variable} ${folder}/node_modules/cytoscape/dist/cytoscape.min.js PARENT_SCOPE)
endfunction()

set(BJ_CYTOSCAPE "${BJ_CYTOSCAPE_FILE}")
if(NOT BJ_CYTOSCAPE AND BJ_FETCH_CYTOSCAPE)
  bj_fetch_cytoscape(BJ_CYTOSCAPE)
endif()

set(BJ_PAGE_SOURCES ${PROJECT_BINARY_DIR}/pages/page_assets.cpp)
file(GLOB page_files CONFIGURE_DEPENDS pages/common/* pages/proof/* pages/run/*)
add_custom_command(OUTPUT ${BJ_PAGE_SOURCES}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${BJ_PAGE_SOURCES} -DCYTOSCAPE=${BJ_CYTOSCAPE}
          -P ${PROJECT_SOURCE_DIR}/pages/embed.cmake
  DEPENDS ${PROJECT_SOURCE_DIR}/pages/embed.cmake ${page_files} ${BJ_CYTOSCAPE}
  COMMENT "Embedding the pages" VERBATIM)
# Targets that compile the source depend on this one, so that Make does not write it twice at once.
add_custom_target(bj_page_assets DEPENDS ${BJ_PAGE_SOURCES})
