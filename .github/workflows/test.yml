# Runs the parts of scripts/test side by side. A push to main that passes them all is published on GitHub Pages, once
# the repository's settings have GitHub Actions as the source of Pages.
name: Test and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        part: [lint, engine, browsers, packages]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache@v6
        with:
          path: ~/.cache/colgen-lab
          key: ${{ matrix.part }}-${{ hashFiles('Cargo.lock', 'Cargo.toml', 'scripts/setup.sh') }}
          restore-keys: ${{ matrix.part }}-
      # The lints are those of the oldest Rust that the project supports.
      - run: rustup toolchain install 1.95 --component clippy,rustfmt && rustup default 1.95
      - run: .ci/run ${{ matrix.part }}

  site:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache@v6
        with:
          path: ~/.cache/colgen-lab
          key: site-${{ hashFiles('Cargo.lock', 'Cargo.toml', 'scripts/setup.sh') }}
          restore-keys: site-
      - run: rustup toolchain install 1.95 && rustup default 1.95
      - run: scripts/build
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    needs: [test, site]
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
