name: Packages

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: bash .ci/run

  package:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # A plugin loads only where glibc is as new as it was here.
          - { name: linux, runner: ubuntu-22.04 }
          # So that no Visual C++ runtime has to be installed.
          - { name: windows, runner: windows-2022, flags: -C target-feature=+crt-static }
          - { name: macos, runner: macos-15, options: --universal }
    env:
      RUSTFLAGS: ${{ matrix.flags }}
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      - if: matrix.name == 'macos'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
      - run: cargo xtask package ${{ matrix.options }}
      - uses: actions/upload-artifact@v4
        with:
          name: rockpool-${{ matrix.name }}
          path: target/dist/rockpool-*
          if-no-files-found: error
