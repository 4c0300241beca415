name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      BINARY: karate-${{ matrix.target }}${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task build --target ${{ matrix.target }}
      - name: Run the examples, away from the checkout
        run: |
          mkdir "$RUNNER_TEMP/try"
          cp -R "dist/$BINARY" examples "$RUNNER_TEMP/try"
          cd "$RUNNER_TEMP/try"
          "./$BINARY" run examples
          "./$BINARY" run --sandbox examples/api
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            dist/${{ env.BINARY }}
            dist/NOTICES.txt

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: artifacts
      - name: Publish the binaries with their checksums
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          mkdir release
          cp artifacts/*/karate-* artifacts/x86_64-unknown-linux-gnu/NOTICES.txt LICENSE release
          (cd release && sha256sum karate-* > SHA256SUMS)
          gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes
