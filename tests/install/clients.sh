# shellcheck shell=bash
# Usage: clients.sh TEST
# Builds copies of the examples as a user would, and runs them.
# shellcheck source=tests/install/setup.sh
source "$(dirname "$0")/setup.sh"

# The optimal value of problem 71, from Hock and Schittkowski.
optimum='17\.0140'

# Runs a compiler, with the flags that pkg-config gives for the words of the first argument.
compile_with() {
  local query flags
  read -ra query <<<"$1"
  pkg-config --print-errors --exists "${query[@]}"
  # shellcheck disable=SC2162 # pkg-config escapes blanks with backslashes.
  read -a flags < <(pkg-config --cflags --libs "${query[@]}")
  "${@:2}" "${flags[@]}" -o client
}

# Configures a copy of the client project, for the given language, source files and settings.
configure_client() {
  cp "$SOURCE/tests/install/client/CMakeLists.txt" .
  "$CMAKE" -S . -B build -DLANGUAGE="$1" -DPROGRAMS="$2" -DCMAKE_PREFIX_PATH="$prefix" "${@:3}"
}

expect_static_solver() {
  expect_output "$optimum" "$1"
  if needed_by "$1" | grep libweir; then fail "$1 needs the shared library."; fi
}

build_c_client() {
  cp "$SOURCE/examples_c/hs071.c" .
  configure_client C hs071.c -DLIBRARIES='weir;static' "$@"
  "$CMAKE" --build build --parallel 2 --target weir_hs071_c static_hs071_c
  expect_output "$optimum" build/weir_hs071_c
  expect_static_solver build/static_hs071_c
}

clean_header() {
  local flags=(-Wall -Wextra -Wpedantic -Wshadow -Wundef -Werror "-I$prefix/$INCLUDEDIR")
  printf '#include <weir.h>\n#include <weir.h>\nint main(void) { return weir_free(0); }\n' >main.c
  "$CC" -std=c99 -Wstrict-prototypes "${flags[@]}" -fsyntax-only main.c
  "$CXX" -std=c++98 "${flags[@]}" -fsyntax-only -x c++ main.c
  compile_with weir "$CXX" -std=c++20 "${flags[@]}" -x c++ main.c
  LD_LIBRARY_PATH=$prefix/$LIBDIR ./client
}

c_by_pkg_config() {
  expect_output "^$VERSION\$" pkg-config --modversion weir
  compile_with weir "$CC" "$SOURCE/examples_c/hs071.c"
  LD_LIBRARY_PATH=$(pkg-config --variable=libdir weir) expect_output "$optimum" ./client
}

static_by_pkg_config() {
  compile_with "--static weir" "$CC" "$SOURCE/examples_c/hs071.c" -l:libweir.a -Wl,--as-needed
  expect_static_solver ./client
}

fully_static_by_pkg_config() {
  compile_with "--static weir" "$CC" -static "$SOURCE/examples_c/hs071.c"
  expect_output "$optimum" ./client
  [[ -z $(needed_by client) ]] || fail "The program needs shared libraries."
}

c_by_find_package() {
  build_c_client -DREQUEST="${VERSION%%.*}"
  expect_output "libweir.so.* => .*/moved/" ldd build/weir_hs071_c
}

find_package_refusals() {
  if configure_client C "" -DREQUEST=999 2>errors; then fail "Version 999 was found."; fi
  expect_output "version: $VERSION" cat errors
  if configure_client C "" -DLIBRARIES=cobol -DREQUEST= 2>errors; then fail "cobol was found."; fi
  expect_output 'no component "cobol"' cat errors
}

# The repository is made afresh, so that it holds today's files, also in a tree that git never saw.
c_by_fetch_content() {
  export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
  unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
  local git=(git --git-dir="$PWD/weir.git" --work-tree="$SOURCE" -C "$SOURCE")
  git init --quiet --bare --initial-branch=main weir.git
  echo "/${BUILD#"$SOURCE"/}/" >ignored
  "${git[@]}" -c core.excludesFile="$PWD/ignored" add --all
  "${git[@]}" -c user.name=test -c user.email=test@example.invalid commit --quiet --message=Weir
  build_c_client -DREPOSITORY="file://$PWD/weir.git" -DCMAKE_CXX_FLAGS=-O0
  expect_output '^CMAKE_BUILD_TYPE:STRING=$' cat build/CMakeCache.txt
}

ipopt_by_pkg_config() {
  local folder=$prefix/$LIBDIR/weir/ipopt
  PKG_CONFIG_PATH=$folder/pkgconfig compile_with ipopt "$CC" "$SOURCE/examples_c/hs071_ipopt.c"
  export LD_LIBRARY_PATH=$folder
  expect_output "$optimum" ./client
  expect_output "libweir.so.* => .*/moved/" ldd client
}

fortran_by_pkg_config() {
  local program
  cp "$SOURCE"/fortran_bindings/examples/hs071*.f* .
  for program in *.f90 *.f; do
    compile_with weir-fortran "$FC" "$program"
    LD_LIBRARY_PATH=$prefix/$LIBDIR expect_output "$optimum" ./client
  done
}

fortran_by_find_package() {
  local programs program
  cp "$SOURCE"/fortran_bindings/examples/hs071*.f* .
  programs=(*.f90 *.f)
  configure_client Fortran "$(printf '%s;' "${programs[@]}")" -DLIBRARIES=fortran
  "$CMAKE" --build build
  for program in "${programs[@]}"; do
    expect_output "$optimum" "build/fortran_${program//./_}"
  done
}

run_test "$1"
