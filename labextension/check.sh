#!/usr/bin/env bash
# Checks the types of the plugin and of the site's loader, and that the committed build is current.
set -euo pipefail
cd "$(dirname "$0")"

if [ "$(node source-hash.mjs)" != "$(tr -d '\r' < built-from.sha256)" ]; then
  echo "The plugin's build is stale. Run labextension/build.sh and commit what it writes." >&2
  exit 1
fi
npm ci
npx tsc --noEmit
npx tsc -p tsconfig.loader.json
echo "The plugin and the loader are well typed, and the build is current."
