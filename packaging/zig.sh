#!/bin/sh
# Installs Zig from PyPI in TARGET_DIRECTORY/zig, unless it is there, and prints the path of its program.
#
# usage: zig.sh TARGET_DIRECTORY
set -eu
home=$1/zig requirements=$(dirname "$0")/portable.txt

mkdir -p "$home"
exec 9>"$home.lock"
flock 9
if ! cmp -s "$requirements" "$home/installed.txt"; then
  "${PYTHON:-python3}" -m venv "$home" >&2
  "$home/bin/pip" install --quiet --disable-pip-version-check --requirement "$requirements" >&2
  cp "$requirements" "$home/installed.txt"
fi
"$home/bin/python" -c 'import ziglang; print(ziglang.__path__[0] + "/zig")'
