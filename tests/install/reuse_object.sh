#!/usr/bin/env bash
# A compiler launcher that saves the FetchContent test minutes: where the build in $BJ_BUILT has
# compiled the same source already, it takes that object. One source of each target that it serves is
# compiled anyway, which tests the fetched project's own flags and include paths.
set -euo pipefail

object='' depfile='' previous=''
for word in "$@"; do
  case $previous in
    -o) object=$word ;;
    -MF) depfile=$word ;;
  esac
  previous=$word
done

built=$BJ_BUILT/${object#_deps/ben-jose-build/}
if [[ $object == */assertion.cpp.o || $object == */api/*/unity_api_cxx.cxx.o || ! -f $built ]]; then
  exec "$@"
fi
cp "$built" "$object"
echo "$object:" >"$depfile"
