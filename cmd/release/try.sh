#!/usr/bin/env bash
# Usage: try.sh ARCHIVE [RUNNER...]
# Takes a newcomer's first steps with a release, on a copy of docs/examples. RUNNER is an emulator, such as wine.
set -euo pipefail
archive=${1:?usage: try.sh ARCHIVE [RUNNER...]}
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case $archive in
  *.zip) unzip -q "$archive" -d "$scratch" ;;
  *) tar -xzf "$archive" -C "$scratch" ;;
esac
prefix=$(echo "$scratch"/mapls-*)
mapls=("$@" "$prefix"/bin/mapls*)
test -s "$prefix/share/doc/mapls/THIRD-PARTY-NOTICES.txt"
cp -R "$prefix/share/doc/mapls/docs/examples" "$scratch/project"
cd "$scratch/project"

# expect STATUS TEXT ARGUMENT...
expect() {
  local status=0 output
  output=$("${mapls[@]}" "${@:3}" 2>&1) || status=$?
  if [[ $status != "$1" || $output != *"$2"* ]]; then
    printf 'mapls %s should say "%s" with status %s, but gives status %s and:\n%s\n' "${*:3}" "$2" "$1" "$status" "$output" >&2
    exit 1
  fi
}

expect 1 'did you mean :email?' check
expect 0 Recorded check --write-baseline known.jsonl
echo 'baseline = "known.jsonl"' >.mapls.toml
expect 0 'no errors or warnings' check
mkdir lib && echo '%{total: 1}.totl' >lib/new.ex
expect 1 '::error file=lib/new.ex,line=1' check --format github
expect 1 ': 1 error.' check
expect 0 'The map never has the key' explain key-missing
request='{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'
printf 'Content-Length: %d\r\n\r\n%s' "${#request}" "$request" | expect 1 hoverProvider lsp
echo "$("${mapls[@]}" --version) works."
