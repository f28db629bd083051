# shellcheck shell=bash
# What the install tests share. CMakeLists.txt sets the variables in capitals.
set -euo pipefail
unset LD_LIBRARY_PATH DESTDIR

prefix=$WORK/moved
export PKG_CONFIG_PATH=$prefix/$LIBDIR/pkgconfig

fail() {
  echo "$*" >&2
  exit 1
}

# Runs a command, which must succeed and print something that matches the pattern.
expect_output() {
  local output
  output=$("${@:2}") || fail "${*:2} failed: $output"
  grep -Eq -- "$1" <<<"$output" || fail "${*:2} did not print $1, but: $output"
}

# Prints the shared libraries that the files ask for.
needed_by() {
  readelf --dynamic "$@" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'
}

# Runs the test of this name in an empty folder.
run_test() {
  rm -rf "${WORK:?}/$1"
  mkdir -p "$WORK/$1"
  cd "$WORK/$1"
  "$1"
}
