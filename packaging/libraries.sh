#!/bin/sh
# Makes the libraries that are installed from the static library that cargo builds.
#
# Cargo's archive shows every symbol of Rust's runtime and of CaDiCaL, which would clash or silently mix with another
# copy of either in the same program. Each library made here is one object in which only its own API is global.
#
# The C++ runtime goes inside too if CXX_RUNTIME_ARCHIVES names its archives. The file `system-libraries` lists the rest.
#
# usage: libraries.sh CARGO_ARCHIVE OUTPUT_DIRECTORY VERSION
set -eu
archive=$1 output=$2 version=$3
soname=libcorelax.so.0
runtime=${CXX_RUNTIME_ARCHIVES:-}
system_libraries=$(sh "$(dirname "$0")/toolchain.sh")
[ -z "$runtime" ] || system_libraries=${system_libraries#* }

mkdir -p "$output"
work=$(mktemp -d "$output/work.XXXXXX")
trap 'rm -rf "$work"' EXIT

# isolate NAME FAMILIES: makes NAME.o, which offers the functions whose prefix matches FAMILIES.
isolate() {
  grep -E "^($2)_" "$(dirname "$0")/exported-symbols.txt" >"$work/$1.symbols"
  sed 's/^/--require-defined=/' "$work/$1.symbols" >"$work/roots"
  # COMDAT groups (templates, inline functions) are dissolved: the final link would otherwise keep just one group of
  # each name, ours or that of another CaDiCaL, whatever the binding of the symbols inside.
  # shellcheck disable=SC2086 # A list of words.
  "${LD:-ld}" -r --gc-sections --strip-debug --force-group-allocation "@$work/roots" \
    --start-group "$archive" $runtime --end-group -o "$work/$1.o"
  # Rust's bitcode is of no use any more, and joined end to end it crashes the LLVM plugin of nm and ar.
  "${OBJCOPY:-objcopy}" --remove-section=.llvmbc --remove-section=.llvmcmd "$work/$1.o"
  # GNU-unique symbols (statics of inline functions) can be made local only once they are weak.
  "${NM:-nm}" "$work/$1.o" | awk '$2 == "u" { print "--weaken-symbol=" $3 }' >"$work/unique"
  "${OBJCOPY:-objcopy}" "@$work/unique" "$work/$1.o"
  # What only discarded code referred to must go: ld has made those references strong, and the C library may lack them.
  "${NM:-nm}" --undefined-only --just-symbols "$work/$1.o" >"$work/undefined"
  "${OBJCOPY:-objcopy}" --keep-global-symbols="$work/$1.symbols" --strip-unneeded-symbols="$work/undefined" "$work/$1.o"
}

isolate ipasircorelax ipasir
isolate ipamircorelax ipamir
isolate corelax 'corelax|ipamir|ipasir'

echo "{ global: $(tr '\n' ';' <"$work/corelax.symbols") local: *; };" >"$work/exports"
# shellcheck disable=SC2086 # Compilers and flags are lists of words.
${CC:-cc} -shared ${LDFLAGS:-} -Wl,-soname,$soname,--version-script="$work/exports",--gc-sections,-Bsymbolic \
  -Wl,-z,defs,-z,relro,-z,now "$work/corelax.o" $system_libraries -o "$work/libcorelax.so.$version"
ln -s "libcorelax.so.$version" "$work/$soname"
ln -s $soname "$work/libcorelax.so"

# A program that takes corelax.h from this archive may take IPASIR or IPAMIR from another solver.
"${OBJCOPY:-objcopy}" --wildcard --weaken-symbol='ipasir_*' --weaken-symbol='ipamir_*' "$work/corelax.o"
for name in ipasircorelax ipamircorelax corelax; do
  "${AR:-ar}" rcsD "$work/lib$name.a" "$work/$name.o"
done
echo "$system_libraries" >"$output/system-libraries"
mv -f "$work"/lib* "$output"
