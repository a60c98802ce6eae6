# Makes one tarball a platform and keeps them as the run's artifacts. It publishes nothing.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  # The widget and the Worker are the same everywhere, so they are built and tested once.
  portable:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      # Without CI, the tests that read real museum data skip.
      - run: env -u CI VITRINE_SUDO=1 make test
      - uses: actions/upload-artifact@v4
        with:
          name: portable
          path: |
            dist/edge
            dist/site
            dist/widget
            dist/www

  package:
    needs: portable
    strategy:
      fail-fast: false
      matrix:
        include:
          # In an older system, so that the command runs with an older C library.
          - { runner: ubuntu-24.04, container: "rust:1-bookworm", platform: linux-x64, command: vitrine }
          - { runner: macos-15, platform: darwin-arm64, command: vitrine }
          - { runner: windows-2022, platform: win32-x64, command: vitrine.exe }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/download-artifact@v4
        with: { name: portable, path: dist }
      - run: rustup update stable && cargo +stable build --release --locked -p vitrine-cli
      - run: mkdir dist/bin && cp target/release/${{ matrix.command }} dist/bin/
      # Some versions of npm run `prepare` even with --ignore-scripts, and all is built already.
      - run: npm pkg delete scripts.prepare && node scripts/pack.js
      - name: Install it, and build and search a site
        run: |
          mkdir "$RUNNER_TEMP/trial" && cp dist/*.tgz tests/fixtures/objects.xlsx "$RUNNER_TEMP/trial"
          cd "$RUNNER_TEMP/trial" && npm install ./*.tgz
          npx --no vitrine build objects.xlsx --out site && npx --no vitrine search site ""
      - uses: actions/upload-artifact@v4
        with:
          name: vitrine-${{ matrix.platform }}
          path: dist/*.tgz
