#!/usr/bin/env bash
# Usage: stubs.sh DIR
# Go's net and crypto/x509 name three libraries of macOS, and a linker must find each.
# mapls calls nothing in them, so descriptions without symbols do, in place of Apple's SDK.
set -euo pipefail
dir=${1:?usage: stubs.sh DIR}

# stub FILE INSTALL-NAME
stub() {
  mkdir -p "$(dirname "$dir/$1")"
  printf '%s\n' '--- !tapi-tbd' 'tbd-version: 4' 'targets: [ x86_64-macos, arm64-macos ]' "install-name: '$2'" '...' >"$dir/$1"
}

stub libresolv.tbd /usr/lib/libresolv.9.dylib
for name in CoreFoundation Security; do
  stub "$name.framework/$name.tbd" "/System/Library/Frameworks/$name.framework/Versions/A/$name"
done
