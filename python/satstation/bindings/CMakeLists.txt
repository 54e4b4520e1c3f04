file(GLOB sources CONFIGURE_DEPENDS *.cc)
pybind11_add_module(_satstation NO_EXTRAS ${sources})
target_link_libraries(_satstation PRIVATE gnuradio-satstation)
target_include_directories(_satstation PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_precompile_headers(_satstation PRIVATE <gnuradio/sync_block.h> <pybind11/numpy.h> <pybind11/stl.h>)
# Bindings are slow to optimise and never hot.
target_compile_options(_satstation PRIVATE -O1)

# With build/python on the path, Python finds gnuradio.satstation in the checkout.
set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio)
set_target_properties(_satstation PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package_dir})
# Without this file, an installed copy would come first.
file(CONFIGURE OUTPUT ${package_dir}/__init__.py
     CONTENT "from pkgutil import extend_path\n\n__path__ = extend_path(__path__, __name__)\n")
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/satstation ${package_dir}/satstation SYMBOLIC)
