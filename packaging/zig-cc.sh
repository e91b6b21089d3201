#!/bin/sh
# A C and C++ compiler and linker for glibc 2.17, which links LLVM's C++ runtime statically. ZIG names Zig's program.
for argument; do
  shift
  case $argument in
  # Zig spells targets its own way, and brings its own linker and unwinder.
  --target=* | -fuse-ld=* | -B*gcc-ld | -Wl,-O1 | -lgcc_s) ;;
  --version) exec "$ZIG" c++ --version ;;
  *) set -- "$@" "$argument" ;;
  esac
done
exec "$ZIG" c++ -target "$(uname -m)-linux-gnu.2.17" -fno-sanitize=undefined -g0 "$@"
