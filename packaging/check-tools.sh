#!/bin/sh
# Names the Debian packages that the tests need and this machine lacks. With --install, installs them.
set -eu
missing=

# need PACKAGE COMMAND...: the package is missing if the command fails.
need() {
  package=$1
  shift
  "$@" >/dev/null 2>&1 || missing="$missing $package"
}

has_debian_cadical() {
  echo '#include <cadical.hpp>' | ${CXX:-c++} -x c++ -E -
}

need g++ command -v c++
need binutils command -v objcopy
need make command -v make
need git command -v git
need cmake command -v cmake
need pkg-config command -v pkg-config
need valgrind command -v valgrind
need default-jdk-headless command -v javac
need maven command -v mvn
need python3-venv python3 -c 'import ensurepip'
need libcadical-dev has_debian_cadical

if ! command -v "${CARGO:-cargo}" >/dev/null; then
  echo "Rust is missing: install it with rustup." >&2
  exit 1
fi
if [ -n "$missing" ] && [ "${1:-}" = --install ]; then
  apt-get update -qq
  # shellcheck disable=SC2086 # A list of words.
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends $missing
elif [ -n "$missing" ]; then
  echo "The tests need more tools. On Debian or Ubuntu, run as root: apt-get update && apt-get install$missing" >&2
  exit 1
fi
