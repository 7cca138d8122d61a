#!/bin/sh
# Stands in for a solver in the tests of the benchmarks. `mock_solver.sh HABIT FILE` has the named
# fault. Otherwise it takes ben-jose's options, lets CaDiCaL answer, and reports as its laps the
# number of runs that its root has seen.
set -eu

case $1 in
  says-unsat) echo 's UNSATISFIABLE'; exit 20 ;;
  says-sat) printf 's SATISFIABLE\nv -1 -2 -3 0\n'; exit 10 ;;
  says-both-signs) printf 's SATISFIABLE\nv 1 -1 2 -2 3 -3 0\n'; exit 10 ;;
  crashes) echo 'out of cheese' >&2; exit 3 ;;
  sleeps) exec sleep 60 ;;
  spins) while :; do :; done ;;
  generate) printf 'c holes %s seed %s\np cnf 1 2\n1 0\n-1 0\n' "$3" "$5"; exit 0 ;;
esac

root=$2 stats=$4
shift 4
if [ "$1" = --time-limit ]; then
  echo run >>"$root/runs"
  echo 's UNKNOWN'
  exit 0
fi
if [ "$1" = --only-deduc ]; then
  shift
  if grep -q 'holes 4' "$1"; then echo 's UNKNOWN'; exit 0; fi
fi
echo run >>"$root/runs"
echo "{\"laps\": $(wc -l <"$root/runs"), \"finds\": 0, \"saved\": 0}" >"$stats"
exec cadical -q "$1"
