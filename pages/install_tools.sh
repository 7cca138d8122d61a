#!/bin/sh
# Installs the packages of the lock file in FOLDER/node_modules, unless they are there already.
set -eu

folder=${1:?usage: install_tools.sh FOLDER}
pages=$(dirname "$0")
cmp -s "$pages/package-lock.json" "$folder/installed.json" && exit 0
mkdir -p "$folder"
cp "$pages/package.json" "$pages/package-lock.json" "$folder"
cd "$folder"
npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-update-notifier --prefer-offline \
  --fetch-retries=0 --fetch-timeout=20000
cp package-lock.json installed.json
