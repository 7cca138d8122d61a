#!/bin/sh
# Runs one suite of the pages' JavaScript tests, or exits with 77 if a tool for it is missing.
set -eu

suite=${1:?usage: run.sh logic|browser BUILD_FOLDER [CYTOSCAPE_FILE]}
here=$(dirname "$0")

skip() {
  echo "Skipped: $1"
  exit 77
}

command -v node >/dev/null || skip "node is not on PATH"
if [ "$suite" = browser ]; then
  build=$(cd "$2" && pwd)
  [ -n "${3-}" ] || skip "this build has no cytoscape.js"
  command -v npm >/dev/null || skip "npm is not on PATH"
  BJ_CHROMIUM=$(command -v chromium || command -v chromium-browser) || skip "chromium is not on PATH"
  "$here/../../pages/install_tools.sh" "$build/pages/tools" || skip "npm cannot get playwright-core"
  export BJ_CHROMIUM BJ_PROGRAMS="$build/bin" NODE_PATH="$build/pages/tools/node_modules"
fi
exec node "$here/${suite}_test.mjs"
