# shellcheck shell=bash
# What the scripts share: the project's root, the number of parallel jobs, installing packages,
# and running CMake.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
python_version=$(<"$root/.python-version")

# Installs what is missing of the packages whose use in packages.txt is among the arguments.
install_packages() {
  local package use missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system: assuming that the likes of tools/packages.txt are installed." >&2
    return
  fi
  while read -r package use; do
    [[ $package != '#'* && " $* " == *" $use "* ]] || continue
    [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) == *[ih]i\ * ]] ||
      missing+=("$package")
  done <"$root/tools/packages.txt"
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may well have all that is needed.
  "${as_root[@]}" apt-get update -qq >&2 || echo "Going on with the package lists at hand." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Succeeds if the given Python runs, and is no older than the version in .python-version.
is_new_enough() {
  "$1" -c "import sys; sys.exit(sys.version_info < (${python_version/./, }))" 2>/dev/null
}

# Makes a virtual environment in the given folder, and installs a file of requirements from PyPI.
# Any further arguments are for pip. An environment of an older Python is replaced.
make_environment() {
  local base=python3
  if ! is_new_enough "$1/bin/python"; then
    is_new_enough "$base" || base=python$python_version
    if ! is_new_enough "$base"; then
      echo "This needs Python $python_version or later on the PATH, as python3 or $base." >&2
      return 1
    fi
    "$base" -m venv --clear "$1"
  fi
  "$1/bin/python" -m pip --quiet --disable-pip-version-check install --requirement "${@:2}"
}

# Configures a preset, with any further arguments for CMake. Prints only warnings and errors.
configure() {
  cmake -S "$root" --log-level=WARNING --preset "$@" >/dev/null
}

# Builds a configured preset, with any further arguments for CMake.
build() {
  (cd "$root" && cmake --build --preset "$1" --parallel "$jobs" "${@:2}" >&2)
}

# Configures, builds and tests a preset.
test_preset() {
  configure "$@"
  build "$1"
  (cd "$root" && ctest --preset "$1" --parallel "$jobs")
}
