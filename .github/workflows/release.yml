name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: '"$CONDA/bin/conda" create --yes --prefix "$RUNNER_TEMP/zig" --override-channels --channel conda-forge zig=0.15.2'
      - run: make release VERSION="$GITHUB_REF_NAME" ZIG="$RUNNER_TEMP/zig/bin/zig"
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist/release

  # Nothing is published that has not run on its own system.
  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, archive: linux-amd64.tar.gz }
          - { runner: ubuntu-24.04-arm, archive: linux-arm64.tar.gz }
          - { runner: macos-15-intel, archive: darwin-amd64.tar.gz }
          - { runner: macos-15, archive: darwin-arm64.tar.gz }
          - { runner: windows-2025, archive: windows-amd64.zip }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with:
          name: release
          path: dist/release
      - run: cmd/release/try.sh "dist/release/mapls-$GITHUB_REF_NAME-${{ matrix.archive }}"
        shell: bash

  publish:
    needs: [test, try]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes mapls-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
