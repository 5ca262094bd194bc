# The Python package, as it would be installed, in the folder `python` of the build.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

set(python_package ${PROJECT_BINARY_DIR}/python/molt)
file(GLOB native_sources CONFIGURE_DEPENDS python/native/*.c)
add_library(molt_python MODULE ${native_sources})
target_compile_definitions(molt_python PRIVATE Py_LIMITED_API=0x030B0000 PY_SSIZE_T_CLEAN)
target_link_libraries(molt_python PRIVATE molt::molt Python3::Module)
# It exports only its entry, so it cannot be mixed up with another libmolt in the same process.
target_link_options(molt_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--gc-sections)
set_target_properties(molt_python PROPERTIES PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so
  C_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${python_package})

file(GLOB package_files CONFIGURE_DEPENDS python/molt/*.py)
file(MAKE_DIRECTORY ${python_package})
foreach(file ${package_files})
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${python_package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
