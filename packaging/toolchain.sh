#!/bin/sh
# Settles the C++ runtime. The `cadical` crate takes libstdc++ with GCC, and asks for libc++ with Clang.
#
# usage: toolchain.sh            prints the system libraries that a static Corelax needs
#        toolchain.sh COMMAND…   runs Cargo so that it agrees
set -eu

# shellcheck disable=SC2086 # A compiler is a list of words.
has_macro() {
  echo '#include <vector>' | ${CXX:-c++} $2 -x c++ -dM -E - 2>/dev/null | grep -q "#define $1 "
}

runtime=stdc++
if has_macro _LIBCPP_VERSION -stdlib=libc++ && has_macro __clang__ ""; then
  runtime=c++
elif [ $# -gt 0 ] && has_macro __clang__ ""; then
  # Most distributions ship Clang without libc++, so libstdc++ stands in.
  export CXXFLAGS="${CXXFLAGS:-} -stdlib=libstdc++"
  LIBRARY_PATH=$(cd "$(dirname "$0")/stand-in" && pwd)${LIBRARY_PATH:+:$LIBRARY_PATH}
  export LIBRARY_PATH
fi
[ $# = 0 ] || exec "$@"
echo "-l$runtime -lm -lpthread -ldl"
