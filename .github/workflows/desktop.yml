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
            install: sudo apt-get update && sudo apt-get install --yes ./dist/leadline-*.deb
            app: /opt/Leadline/leadline-desktop
          - os: windows-latest
            install: powershell -Command 'Start-Process -Wait -FilePath (Get-Item dist/leadline-*.exe).FullName -ArgumentList /S'
            app: C:/Program Files/Leadline/Leadline.exe
          - os: macos-latest
            install: hdiutil attach dist/leadline-*-arm64.dmg -mountpoint /Volumes/Leadline && cp -R /Volumes/Leadline/Leadline.app /Applications
            app: /Applications/Leadline.app/Contents/MacOS/Leadline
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
      - run: npm run dist
      - name: Install it as a user would
        run: ${{ matrix.install }}
      # On Ubuntu, AppArmor is still as users have it: the package's own profile must allow the sandbox.
      - name: Launch the installed app
        run: ${{ matrix.display }} npm test -- test/desktop/launch.test.ts
        env:
          LEADLINE_PACKAGED_APP: ${{ matrix.app }}
      - name: Launch the AppImage without libfuse2, where the sandbox is denied and where it is allowed
        if: runner.os == 'Linux'
        run: |
          sudo apt-get remove --yes libfuse2t64
          export LEADLINE_PACKAGED_APP="$(ls dist/leadline-*.AppImage)"
          LEADLINE_SANDBOX_DENIED=1 ${{ matrix.display }} npm test -- test/desktop/launch.test.ts
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          ${{ matrix.display }} npm test -- test/desktop/launch.test.ts
      - run: npx install-electron
      - name: Launch the app from the checkout
        run: ${{ matrix.display }} npm test -- test/desktop/launch.test.ts
        env:
          LEADLINE_REQUIRE_ELECTRON: '1'
      - uses: actions/upload-artifact@v4
        with:
          name: leadline-${{ runner.os }}
          path: dist/leadline-*
          if-no-files-found: error
