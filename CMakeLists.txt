cmake_minimum_required(VERSION 3.18)
project(gr-satstation VERSION 1.0.0 LANGUAGES C CXX)

option(SATSTATION_WERROR "Treat compiler warnings as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Gnuradio 3.10 REQUIRED)
find_package(pybind11 REQUIRED)
find_library(FEC_LIBRARY fec REQUIRED)
find_library(FFTW_LIBRARY fftw3f REQUIRED)

# -Wpsabi only notes that vectors pass differently with and without AVX; ours are always inlined.
add_compile_options(-Wall -Wextra -Wno-psabi $<$<BOOL:${SATSTATION_WERROR}>:-Werror>)

add_subdirectory(lib)
add_subdirectory(python/satstation/bindings)
