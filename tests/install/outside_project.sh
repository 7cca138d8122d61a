#!/usr/bin/env bash
# Usage: outside_project.sh tree|package|fetch BUILD_FOLDER
# Runs hello world from outside the checkout: against an installed tree that has since been moved,
# against the unpacked Debian package, or through FetchContent.
set -euxo pipefail

way=$1
build=$2
source=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset BEN_JOSE_ROOT

cp -r "$source/tests/install/consumer" .
cp "$source/programs/hello_world.c" "$source/examples/incremental.c" consumer
printf 'p cnf 1 2\n1 0\n-1 0\n' >no.cnf

says_unsatisfiable() {
  [[ $("$1" no.cnf) == 'no.cnf is UNS instance' ]]
}

build_consumer() {
  cmake -S consumer -B out -G Ninja "$@"
  cmake --build out
  says_unsatisfiable out/hello
  says_unsatisfiable out/hello-static
  [[ $(out/incremental) == *'because of: 1 -3' ]]
}

# Prints the symbols of a shared library that do not start with a prefix.
foreign_symbols() {
  nm --dynamic --defined-only "$1" | awk -v prefix="$2" 'index($3, prefix) != 1'
}

use_pkg_config() {
  local prefix=$1 lib flags
  lib=$(dirname "$(find "$prefix" -name libben-jose.so)")
  read -ra flags < <(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --cflags --libs ben-jose)
  cc -std=c99 -pedantic -Wall -Werror consumer/hello_world.c "${flags[@]}" -o shared
  LD_LIBRARY_PATH=$lib says_unsatisfiable ./shared
  [[ $(readelf -d shared) == *'[libben-jose.so.0]'* ]]
  read -ra flags < <(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --cflags --libs --static ben-jose)
  cc consumer/hello_world.c "${flags[@]/#-lben-jose/-l:libben-jose.a}" -o static
  says_unsatisfiable ./static
  # The link line of 2016.
  cc consumer/hello_world.c -I"$prefix/include" -L"$lib" -lben-jose -lstdc++ -lgmpxx -lgmp -o old
  LD_LIBRARY_PATH=$lib says_unsatisfiable ./old

  [[ -z $(foreign_symbols "$lib/libben-jose.so" bj_) ]]
  [[ -z $(foreign_symbols "$lib/libdbg-ben-jose.so" bj_) ]]
  [[ -z $(foreign_symbols "$lib/libben-jose-ipasir.so" ipasir_) ]]
  says_unsatisfiable "$prefix/bin/bj-hello-world"
  [[ $("$prefix/bin/ben-jose" --version) == 'ben-jose '* ]]
  [[ -f $prefix/share/man/man1/ben-jose.1.gz || -f $prefix/share/man/man1/ben-jose.1 ]]
}

case $way in
  tree)
    cmake --install "$build" --prefix first
    mv first moved
    use_pkg_config "$work/moved"
    build_consumer -DCMAKE_PREFIX_PATH="$work/moved"
    ;;
  package)
    cpack --config "$build/CPackConfig.cmake" -B . -D CPACK_DEBIAN_COMPRESSION_TYPE=zstd
    [[ $(dpkg-deb --field ben-jose_*.deb Depends) == *libsqlite3* ]]
    dpkg-deb --extract ben-jose_*.deb unpacked
    use_pkg_config "$work/unpacked/usr"
    ;;
  fetch)
    # The files as they are now, committed or not, and also if the source is no git checkout.
    mkdir upstream
    cp -r "$source"/{CMakeLists.txt,api,cmake,library,pages,skeleton} upstream
    git -C upstream init --quiet --initial-branch=main
    git -C upstream add .
    git -C upstream -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
      commit --quiet --message=test
    BJ_BUILT=$build build_consumer -DBJ_URL="file://$work/upstream" -DBJ_FETCH_CYTOSCAPE=OFF \
      -DCMAKE_CXX_COMPILER_LAUNCHER="$source/tests/install/reuse_object.sh"
    ;;
  *) exit 2 ;;
esac
