# What `cmake --install` and `cpack` deliver. All that needs MPI is a package of its own.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME molt)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/molt)
set(data_folder ${CMAKE_INSTALL_DATADIR}/molt)

# pkg-config finds the prefix from the file's own place, so `--prefix` and moving the tree both work.
file(RELATIVE_PATH to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})

function(molt_install_library name)
  string(REPLACE "_" "-" file ${name})
  install(TARGETS ${name}_static ${name}_shared EXPORT ${name} COMPONENT ${name})
  install(EXPORT ${name} NAMESPACE molt:: FILE ${name}-targets.cmake
    DESTINATION ${package_folder} COMPONENT ${name})
  configure_file(packaging/molt.pc.in ${file}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${file}.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT ${name})
endfunction()

molt_install_library(molt)
install(DIRECTORY include/molt TYPE INCLUDE PATTERN mpi.h EXCLUDE)
write_basic_package_version_file(molt-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/molt-config.cmake ${PROJECT_BINARY_DIR}/molt-config-version.cmake
  DESTINATION ${package_folder})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
if(MPI_C_FOUND)
  molt_install_library(molt_mpi)
  install(FILES include/molt/mpi.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/molt COMPONENT molt_mpi)
endif()

if(MOLT_BUILD_COMMAND)
  install(TARGETS molt_cli)
  file(GLOB configs CONFIGURE_DEPENDS experiments/*.json)
  install(FILES ${configs} DESTINATION ${data_folder}/experiments)
  install(DIRECTORY experiments/henshin experiments/rules experiments/schema
    DESTINATION ${data_folder}/experiments)

  set(write_manual ${PROJECT_SOURCE_DIR}/packaging/manual.cmake)
  add_custom_command(OUTPUT molt.1 DEPENDS molt_cli ${write_manual} packaging/molt.1.in VERBATIM
    COMMAND ${CMAKE_COMMAND} -DMOLT=$<TARGET_FILE:molt_cli> -DVERSION=${PROJECT_VERSION}
            -P ${write_manual})
  add_custom_target(molt_manual ALL DEPENDS molt.1)
  install(FILES ${PROJECT_BINARY_DIR}/molt.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  if(MPI_C_FOUND)
    install(TARGETS molt-mpi COMPONENT molt_mpi)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The molt project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_MOLT_PACKAGE_NAME molt)
  set(CPACK_DEBIAN_MOLT_PACKAGE_SUGGESTS "libcjson-dev, libexpat1-dev, zlib1g-dev")
  set(CPACK_DEBIAN_MOLT_MPI_PACKAGE_NAME molt-mpi)
  set(CPACK_DEBIAN_MOLT_MPI_PACKAGE_DEPENDS "molt (= ${PROJECT_VERSION})")
  include(CPack)
endif()
