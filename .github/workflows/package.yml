# Builds an addon for each platform and packs them into one tarball. It publishes nothing.
name: Package

on:
  push:
    tags: [ 'v*' ]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  addon:
    runs-on: ${{ matrix.host }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # napi-cross links against an old glibc, so that the addon loads on older distributions.
          - { host: ubuntu-latest, target: x86_64-unknown-linux-gnu, flags: --use-napi-cross, runs: true }
          - { host: ubuntu-latest, target: aarch64-unknown-linux-gnu, flags: --use-napi-cross }
          - { host: ubuntu-latest, target: x86_64-unknown-linux-musl, flags: --cross-compile }
          - { host: macos-latest, target: aarch64-apple-darwin, runs: true }
          - { host: macos-latest, target: x86_64-apple-darwin }
          - { host: windows-latest, target: x86_64-pc-windows-msvc, runs: true }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - if: contains(matrix.target, 'musl')
        uses: mlugg/setup-zig@v2
      - run: rustup target add ${{ matrix.target }}
      - run: npm ci --ignore-scripts
      - run: >-
          npx --yes --package @napi-rs/cli@3 napi build --release --platform --no-js
          --manifest-path native/node/Cargo.toml --output-dir dist/native
          --target ${{ matrix.target }} ${{ matrix.flags }}
      - if: matrix.runs
        run: node --test test/api/api.test.js test/api/moddle.test.js
        env:
          BPMN_SOUNDNESS_ENGINE: native
      - uses: actions/upload-artifact@v4
        with:
          name: addon-${{ matrix.target }}
          path: dist/native/*.node
          if-no-files-found: error

  tarball:
    needs: addon
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm run build
      # These replace the addon that was just built. The sources are unchanged, so `npm pack` keeps them.
      - uses: actions/download-artifact@v4
        with:
          pattern: addon-*
          path: dist/native
          merge-multiple: true
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: '*.tgz'
          if-no-files-found: error
