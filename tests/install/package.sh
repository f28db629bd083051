# shellcheck shell=bash
# Usage: package.sh TEST
# Tests of what is installed, and of the Debian package.
# shellcheck source=tests/install/setup.sh
source "$(dirname "$0")/setup.sh"

install_and_move() {
  [[ $BINDIR != /* && $LIBDIR != /* && $INCLUDEDIR != /* ]] ||
    fail "With absolute install folders, this test would write outside the build folder."
  rm -rf "$prefix"
  # The list from a real installation is what its owner uninstalls by.
  local manifest=$BUILD/install_manifest.txt
  [[ ! -e $manifest ]] || cp "$manifest" .
  "$CMAKE" --install "$BUILD" --prefix "$PWD/first"
  rm -f "$manifest"
  [[ ! -e install_manifest.txt ]] || mv install_manifest.txt "$manifest"
  mv first "$prefix"
}

no_build_paths() {
  local file
  if grep -rIF -e "$SOURCE/" -e "$BUILD/" "$prefix"; then fail "These lines name the build."; fi
  while read -r file; do
    if readelf --dynamic "$file" | grep -E 'R(UN)?PATH.*[[:]/'; then
      fail "$file has an absolute search path."
    fi
  done < <(find "$prefix" -type f \( -name '*.so*' -o -path "$prefix/$BINDIR/*" \))
  [[ -z $(find "$prefix" -xtype l) ]] || fail "The move broke a link."
}

nothing_shadows_ipopt() {
  local file strays
  cd "$prefix" || exit
  for file in libipopt.so libipopt.so.1 libipopt.so.3 pkgconfig/ipopt.pc; do
    [[ -e $LIBDIR/weir/ipopt/$file ]] || fail "$file is not installed."
  done
  strays=$(find . \( -path "./$LIBDIR/weir/ipopt" -o -path "./$INCLUDEDIR/weir/ipopt" \
    -o -path '*/doc/weir' \) -prune \
    -o \( -iname '*ipopt*' -o -name 'Ip*' -o -name 'coin*' \) ! -name 'libweir_*' -print)
  [[ -z $strays ]] || fail "Named like Ipopt, outside its folders: $strays"
}

moved_command() {
  cp "$SOURCE/tests/tools/files/disc.nl" .
  expect_output optimal "$prefix/$BINDIR/weir" disc.nl
  expect_output "libweir.so.* => .*/moved/" ldd "$prefix/$BINDIR/weir"
}

# Each library that a packaged binary asks for is in the package, or in one that it depends on.
debian_package() {
  local binaries depends file library owners
  if ! command -v dpkg-shlibdeps; then
    echo "Skipped: there is no dpkg-shlibdeps."
    exit 77
  fi
  "$CPACK" --config "$BUILD/CPackConfig.cmake" -B "$PWD"
  dpkg-deb --raw-extract weir_"$VERSION"_*.deb root
  [[ -e root/usr/$INCLUDEDIR/weir.h ]] || fail "The package lacks weir.h."
  for file in README.md docs/options.md examples_c/hs071.c fortran_bindings/examples/fit_f77.f; do
    [[ -e root/usr/share/doc/weir/$file ]] || fail "The package lacks $file."
  done
  expect_output ldconfig cat root/DEBIAN/triggers
  depends=$(dpkg-deb --field weir_*.deb Depends | tr ',|' '\n' | awk '{print $1}')
  if grep -i ipopt <<<"$depends"; then fail "The package depends on Ipopt."; fi

  mapfile -t binaries < <(find root/usr -type f \( -name '*.so*' -o -path "*/usr/$BINDIR/*" \))
  expect_output libglpk needed_by "${binaries[@]}"
  for library in $(needed_by "${binaries[@]}" | sort -u); do
    [[ -z $(find root -name "$library") ]] || continue
    owners=$(dpkg-query --search "*/$library" | cut -d: -f1)
    # Debian's builds of OpenBLAS are alternatives behind one package.
    grep -qxF "${owners//libopenblas0-*/libopenblas0}" <<<"$depends" ||
      fail "$library comes from $owners, but the package depends on: $depends"
  done
}

run_test "$1"
