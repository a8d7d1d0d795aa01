#!/usr/bin/env bash
# Checks the plugin's types, and that the committed build was made from the present source.
set -euo pipefail
cd "$(dirname "$0")"

if [ "$(node source-hash.mjs)" != "$(tr -d '\r' < built-from.sha256)" ]; then
  echo "The plugin's build is stale. Run labextension/build.sh and commit what it writes." >&2
  exit 1
fi
npm ci
npx tsc --noEmit
echo "The plugin is well typed and its build is current."
