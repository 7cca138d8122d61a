#!/bin/sh
# Writes a formula that is unsatisfiable if `spec` and `tuned` always agree on one output.
# It holds the whole design, as a tool that checks the outputs one by one would write it.
set -eu

if [ "$#" -ne 2 ]; then
  echo "usage: $0 OUTPUT_PORT DESIGN.v > FORMULA.cnf" >&2
  exit 1
fi
case "$1" in
  '' | *[!A-Za-z0-9_]*)
    echo "$0: the port must be a plain Verilog name" >&2
    exit 1
    ;;
esac

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp -- "$2" "$folder/design.v"
cd "$folder"
# yosys writes the formula before it tries it, and gives that up after a second.
yosys -q -p "read_verilog design.v; proc; miter -equiv -flatten -make_outcmp spec tuned miter;
  hierarchy -top miter; techmap; opt -fast; sat -prove cmp_$1 1 -timeout 1 -dump_cnf miter.cnf" >&2
cat miter.cnf
