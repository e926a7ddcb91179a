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
  target: AppImage
