# scripts/dist.mjs lays out the app in release/app and then runs electron-builder on this file. See docs/install.md.
appId: app.bantam.ide
productName: Bantam
copyright: The Bantam project
directories:
  app: release/app
  output: release
icon: resources/icon.png
publish: null
npmRebuild: false
electronLanguages: [en, en-US]
# Everything is bundled.
files: ['**/*', '!**/node_modules/**']

# Only what the main process and the window load stays in the archive. Threads and the user's tools need real files.
asar: true
asarUnpack:
  - dist/*-worker.js
  - dist/document-checker.js
  - dist/library/**
  - resources/**
extraResources:
  - from: LICENSE
    to: LICENSE.bantam.txt
  - from: dist/third-party-licences.txt
    to: third-party-licences.txt

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

fileAssociations:
  - { ext: v, name: Coq source, description: Coq source, mimeType: text/x-coq, role: Editor }
  - { ext: elpi, name: Elpi source, description: Elpi source, mimeType: text/x-elpi, role: Editor }

linux:
  target: [AppImage, deb]
  executableName: bantam
  syncDesktopName: true
  category: Science;Math;
  synopsis: A proof assistant for Coq files
  maintainer: The Bantam project
  desktop:
    entry:
      GenericName: Proof Assistant
      Keywords: Coq;Rocq;Elpi;proof;theorem;

mac:
  target: dmg
  category: public.app-category.developer-tools

win:
  target: nsis
nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
