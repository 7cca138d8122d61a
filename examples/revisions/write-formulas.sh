#!/bin/sh
# Writes FOLDER/1.cnf to FOLDER/8.cnf, one for each commit of design.v. Each is unsatisfiable if
# `spec` and `tuned` then agree on all their outputs. It needs yosys.
set -eu

if [ "$#" -ne 1 ]; then
  echo "usage: $0 FOLDER" >&2
  exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -- "$(dirname -- "$0")/design.v" "$scratch"
mkdir -p -- "$1"
for commit in 1 2 3 4 5 6 7 8; do
  # yosys writes the formula before it tries it, and gives that up after a second.
  (cd "$scratch" && yosys -q -p "read_verilog -DCOMMIT=$commit design.v; proc;
    miter -equiv -flatten spec tuned miter; hierarchy -top miter; techmap; opt -fast;
    sat -prove trigger 0 -timeout 1 -dump_cnf miter.cnf")
  mv -- "$scratch/miter.cnf" "$1/$commit.cnf"
done
