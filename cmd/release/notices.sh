#!/usr/bin/env bash
# Prints the licences of all that a release for GOOS and GOARCH holds. It fails if one is missing.
set -euo pipefail
cd "$(dirname "$0")/../.."
read -ra go <<<"${GO:-go}"
read -ra zig <<<"${ZIG:-zig}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# notice TITLE DIR
notice() {
  local file found=
  printf '\n==== %s ====\n' "$1"
  while IFS= read -r file; do
    found=yes && echo && cat "$file"
  done < <(find -H "$2" -maxdepth 1 -type f | grep -iE '/(licen[cs]e|notice|copying|copyright|patents|thirdpartynotices)(\.md|\.txt)?$' | sort)
  [[ $found ]] || { echo "notices.sh: found no licence of $1 in $2" >&2 && exit 1; }
}

# unpack PACKAGE@VERSION: gets an npm package, without running any of it, as $scratch/package.
unpack() {
  rm -rf "$scratch/package"
  tar -C "$scratch" -xzf "$scratch/$(npm pack --silent --ignore-scripts --pack-destination "$scratch" "$1")"
}

echo 'mapls holds the work of others, under the terms below.'
notice "Go $("${go[@]}" env GOVERSION)" "$("${go[@]}" env GOROOT)"
"${go[@]}" list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/mapls | sort -u |
  while read -r module version dir; do notice "$module $version" "$dir"; done

# go-tree-sitter has copies of these without their licences, which their makers' packages have.
unpack tree-sitter@0.21.1
notice tree-sitter "$scratch/package/vendor/tree-sitter"
notice 'ICU, in tree-sitter' "$scratch/package/vendor/tree-sitter/lib/src/unicode"
unpack tree-sitter-elixir@0.3.5
notice 'tree-sitter-elixir, by the Elixir team' "$scratch/package"

libc=$("${zig[@]}" env | sed -n 's/.*lib_dir"\{0,1\} *[=:] *"\(.*\)",$/\1/p')/libc
case $("${go[@]}" env GOOS) in
  linux) notice musl "$libc/musl" ;;
  windows) notice mingw-w64 "$libc/mingw" ;;
esac

npm --prefix editors/vscode ls --omit=dev --all --parseable | grep /node_modules/ | sort |
  while read -r dir; do notice "${dir##*/node_modules/}, in the VS Code extension" "$dir"; done
