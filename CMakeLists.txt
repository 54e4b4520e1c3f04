cmake_minimum_required(VERSION 3.20)
file(STRINGS pyproject.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(gr-satstation VERSION ${version} LANGUAGES C CXX)

option(SATSTATION_WERROR "Treat compiler warnings as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)

find_package(Gnuradio 3.10 REQUIRED)
# With any pybind11 but GNU Radio's own, the import fails on an unknown gr::block. Look beside it first.
get_target_property(gnuradio_includes gnuradio::gnuradio-runtime INTERFACE_INCLUDE_DIRECTORIES)
list(TRANSFORM gnuradio_includes REPLACE "/include$" "" OUTPUT_VARIABLE gnuradio_prefix)
find_package(pybind11 REQUIRED HINTS ${gnuradio_prefix})
find_library(FEC_LIBRARY fec REQUIRED)
find_library(FFTW_LIBRARY fftw3f REQUIRED)

# -Wpsabi only notes that vectors pass differently with and without AVX; ours are always inlined.
add_compile_options(-Wall -Wextra -Wno-psabi $<$<BOOL:${SATSTATION_WERROR}>:-Werror>)

add_subdirectory(lib)
add_subdirectory(python/satstation/bindings)
add_subdirectory(packaging)
