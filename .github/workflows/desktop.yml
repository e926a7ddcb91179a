name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: .ci/run

  installer:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            display: xvfb-run --auto-servernum
            app: dist/linux-unpacked/leadline
          - os: windows-latest
            app: dist/win-unpacked/Leadline.exe
          - os: macos-latest
            app: dist/mac-arm64/Leadline.app/Contents/MacOS/Leadline
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci
      - run: npx install-electron
      - name: Allow Chromium's sandbox
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Launch the app from the checkout
        run: ${{ matrix.display }} npm test -- test/desktop/launch.test.ts
        env:
          LEADLINE_REQUIRE_ELECTRON: '1'
      - run: npm run dist
      - name: Launch the packaged app
        run: ${{ matrix.display }} npm test -- test/desktop/launch.test.ts
        env:
          LEADLINE_PACKAGED_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: leadline-${{ runner.os }}
          path: dist/leadline-*
          if-no-files-found: error
