# For a tag such as v1.2.3, builds the wheels, the binaries and the npm tarball, and attaches them to a draft release.
# It publishes nothing to a registry.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  native:
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc, ending: .exe }
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      BINARY: colgen${{ matrix.ending }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95 && rustup default 1.95
      - name: Build the binary
        run: |
          cargo build --locked --release -p colgen
          mkdir packages
          cp LICENSE target/release
          tar -czf "packages/colgen-$TARGET.tar.gz" -C target/release "$BINARY" LICENSE
      # One wheel serves every Python from 3.11, by the stable ABI. On Linux it is built in a manylinux container.
      - uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: "1.95"
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --locked --manifest-path bindings/python/Cargo.toml --target-dir target-wheel --out packages
      - name: Solve with the wheel and with the binary
        run: |
          python -m pip install packages/*.whl
          "target/release/$BINARY" generate routing --customers 25 -o sample.txt
          "target/release/$BINARY" solve sample.txt
          python -c 'import colgen; assert colgen.solve(colgen.read("sample.txt")).status == "optimal"'
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: packages

  npm:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install 1.95 --target wasm32-unknown-unknown && rustup default 1.95
      - run: |
          cargo run --locked --profile tool -p site -- package
          cp LICENSE bindings/js
          mkdir packages
          npm pack ./bindings/js --pack-destination packages
      - uses: actions/upload-artifact@v7
        with:
          name: npm
          path: packages

  draft:
    if: github.ref_type == 'tag'
    needs: [native, npm]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: packages
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --generate-notes packages/*
        env:
          GH_TOKEN: ${{ github.token }}
