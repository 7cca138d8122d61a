#!/bin/sh
# Checks the JavaScript of the pages and of their tests: types, lint and format. With --fix it
# formats the files first. The tools go into the build folder.
set -eu

tools=$(cd "${1:?usage: lint.sh BUILD_FOLDER [--fix]}" && pwd)/pages/tools
format=--check
if [ "${2-}" = --fix ]; then format=--write; fi
cd "$(dirname "$0")/.."
pages/install_tools.sh "$tools"
export NODE_PATH="$tools/node_modules"
PATH="$NODE_PATH/.bin:$PATH"

prettier "$format" --print-width 100 --log-level warn 'pages/**/*.{js,cjs}' 'tests/pages/*.mjs'
tsc --project pages --baseUrl "$NODE_PATH" --typeRoots "$NODE_PATH/@types"
eslint --config pages/eslint.config.cjs --max-warnings 0 pages tests/pages
