#!/bin/sh
# Installs the Debian packages that the tests need and this machine lacks, or else names them.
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
[ -n "$missing" ] || exit 0
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
echo "The tests need these packages:$missing" >&2
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-env}" >/dev/null; then
  echo "Install them, or their equivalents on this system, and run the tests again." >&2
  exit 1
fi
$as_root apt-get update -qq
# shellcheck disable=SC2086 # A list of words.
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends $missing
