appId: app.leadline.workstation
productName: Leadline
artifactName: leadline-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  output: dist
  buildResources: resources
files:
  - out/main/**
  - out/preload/**
  - out/renderer/**
  - resources/**
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!**/*.map'
# The solver runs in utility processes and their threads, and loads WebAssembly. Plain files serve them all.
asar: false
# better-sqlite3 ships a Node-API binary for each platform, which Electron loads as it is.
npmRebuild: false
publish: null
fileAssociations:
  - ext: leadline
    name: Leadline study
    mimeType: application/x-leadline
    role: Viewer
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need this.
  perMachine: true
mac:
  category: public.app-category.productivity
  target:
    - target: dmg
      arch: [arm64, x64]
  # With no certificate the app is signed ad hoc, the least that Apple silicon will run.
  identity: '-'
  hardenedRuntime: false
linux:
  category: Science
  target: [deb, AppImage]
  # The package links this into /usr/bin, where the name leadline belongs to the command.
  executableName: leadline-desktop
  maintainer: Leadline
deb:
  # The usual list, with the sound and graphics libraries that it lacks, and what better-sqlite3's binary needs.
  depends:
    - libc6 (>= 2.34)
    - libstdc++6 (>= 11)
    - libasound2t64 | libasound2
    - libatspi2.0-0
    - libgbm1
    - libgtk-3-0
    - libnotify4
    - libnss3
    - libsecret-1-0
    - libuuid1
    - libxss1
    - libxtst6
    - xdg-utils
toolsets:
  # The static runtime. The default one needs libfuse2, and its desktop entry always turns the sandbox off.
  appimage: 1.0.3
extraMetadata:
  # A .deb must name a home page, and the project has none.
  homepage: https://leadline.invalid
