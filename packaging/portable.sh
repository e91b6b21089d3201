#!/bin/sh
# Builds the program and the libraries for glibc 2.17 and later, with the C++ runtime inside them.
#
# usage: portable.sh TARGET_DIRECTORY PROFILE OUTPUT_DIRECTORY VERSION
set -eu
target=$1 profile=$2 output=$3 version=$4
here=$(cd "$(dirname "$0")" && pwd)
compiler=$here/zig-cc.sh

mkdir -p "$output"
exec 8>"$output/lock"
flock 8
ZIG=${ZIG:-$(sh "$here/zig.sh" "$target")}
export ZIG

# Zig builds its C++ runtime at the first link, and only a link tells where it is.
echo 'int main() {}' >"$output/empty.cpp"
"$compiler" -O2 -v "$output/empty.cpp" -o "$output/empty" 2>"$output/empty.log" || {
  cat "$output/empty.log" >&2
  exit 1
}
runtime=$(grep -o '[^ ]*/libc++\(abi\)\?\.a' "$output/empty.log" | sort -u | tr '\n' ' ')

directory=$profile
if [ "$profile" = dev ]; then
  # This one only shows what the packages link, so it should compile fast.
  export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false CXXFLAGS=-O0
  # For a stripped link, Zig would build its runtime a second time.
  export CARGO_PROFILE_DEV_STRIP=none
  directory=debug
fi
# With a target named, build scripts and macros are still linked for this machine.
triple=$("${RUSTC:-rustc}" --print host-tuple)
# shellcheck disable=SC2086 # A command is a list of words.
CXX=$compiler RUSTFLAGS="${RUSTFLAGS:-} -C linker=$compiler -C link-arg=-O2" \
  ${CARGO:-cargo} build --locked --profile "$profile" --target "$triple" --target-dir "$target/portable"

built=$target/portable/$triple/$directory
cp "$built/corelax" "$output"
CC="$compiler -O2" CXX_RUNTIME_ARCHIVES=$runtime sh "$here/libraries.sh" "$built/libcorelax.a" "$output/lib" "$version"
