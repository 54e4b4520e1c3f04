# shellcheck shell=bash
# Lets pip's build, which runs in a clone of its own, reuse what the checkout has compiled.
source packaging/apt.sh
install_missing ccache
export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
export CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
