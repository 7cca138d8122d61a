# cmake --install, and the Debian package.

include(CMakePackageConfigHelpers)

set(libraries ben-jose dbg-ben-jose ben-jose-ipasir)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ben-jose)
set(generated ${PROJECT_BINARY_DIR}/package)

install(TARGETS ${libraries} EXPORT shared-targets)
install(EXPORT shared-targets NAMESPACE ben-jose:: DESTINATION ${package_folder})
list(TRANSFORM libraries APPEND -static OUTPUT_VARIABLE static_libraries)
install(TARGETS ${static_libraries} EXPORT static-targets)
install(EXPORT static-targets NAMESPACE ben-jose:: DESTINATION ${package_folder})

# ipasir.h has a folder of its own, since every IPASIR solver has a header of that name.
install(FILES api/include/ben_jose.h api/include/ben_jose.hpp TYPE INCLUDE)
install(FILES api/include/ipasir.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ben-jose)

configure_file(cmake/ben-jose-config.cmake.in ${generated}/ben-jose-config.cmake @ONLY)
write_basic_package_version_file(${generated}/ben-jose-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES ${generated}/ben-jose-config.cmake ${generated}/ben-jose-config-version.cmake
  DESTINATION ${package_folder})

# Paths are relative to the .pc file and the programs, so that an installed tree may be moved.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
  ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN BJ_DEPENDENCY_FLAGS " " pc_dependencies)
set(pc_names ben-jose ben-jose-ipasir)
set(pc_header_folders "" /ben-jose)
foreach(pc_name pc_header_folder IN ZIP_LISTS pc_names pc_header_folders)
  configure_file(cmake/ben-jose.pc.in ${generated}/${pc_name}.pc @ONLY)
  install(FILES ${generated}/${pc_name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

if(BJ_PROGRAM_TARGETS)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(${BJ_PROGRAM_TARGETS} PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
  install(TARGETS ${BJ_PROGRAM_TARGETS})
  set(unbuilt_pages "")
  if(NOT TARGET ben-jose-mpi)
    set(unbuilt_pages PATTERN ben-jose-mpi.1 EXCLUDE)
  endif()
  install(DIRECTORY man/man1 TYPE MAN ${unbuilt_pages})
endif()
install(DIRECTORY man/man3 TYPE MAN)
install(DIRECTORY docs/ examples TYPE DOC PATTERN CMakeLists.txt EXCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Ben-Jose maintainers")
  set(CPACK_PACKAGE_DESCRIPTION "Ben-Jose remembers the sub-formulas that it has refuted, and skips them
under any renaming, in the same run and in later ones. This package has
its programs, libraries and headers.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  # What the static libraries, and the 2016 link line, need.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libboost-filesystem-dev, libbz2-dev, libgmp-dev, \
liblzma-dev, libsqlite3-dev, libssl-dev, libzstd-dev, zlib1g-dev")
  include(CPack)
endif()
