#!/usr/bin/env bash
# Builds the plugin into relwidgets/app/labextension. Commit the result, so that pip needs no Node.
# Needs Node 20.19 or later.
set -euo pipefail
cd "$(dirname "$0")"
built=../relwidgets/app/labextension

npm ci
rm -rf lib "$built"
npx tsc
node node_modules/@jupyter/builder/lib/build-labextension.js \
  --core-package-file node_modules/@jupyterlab/core-meta/core.package.json .
cp install.json "$built"
node source-hash.mjs > built-from.sha256
