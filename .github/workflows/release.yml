name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y xvfb xauth poppler-utils python3-scipy python3-matplotlib python3-openpyxl
      - if: runner.os == 'macOS'
        run: brew install poppler
      - if: runner.os == 'Windows'
        run: choco install poppler --no-progress
      - run: npm ci
      # This refuses the stand-in, so whatever follows runs on the official Electron.
      - run: npm run package
        env:
          # electron-builder asks for a home page, for the deb.
          FITWRIGHT_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      - if: runner.os == 'Linux'
        run: npm run lint && npm run typecheck && npm test
      - run: npm run test:install -- packaged-app
        env:
          FITWRIGHT_RELEASE: dist
      - uses: actions/upload-artifact@v4
        with:
          name: fitwright-${{ runner.os }}
          path: dist/fitwright-*
          if-no-files-found: error

  publish:
    needs: build
    if: github.ref_type == 'tag'
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" fitwright-* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
