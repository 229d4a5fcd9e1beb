name: Release

on:
  release:
    types: [published]

permissions:
  contents: write

jobs:
  attach-zip:
    runs-on: ubuntu-latest
    env:
      GH_TOKEN: ${{ github.token }}
      TAG: ${{ github.event.release.tag_name }}
    steps:
      - uses: actions/checkout@v5
      - name: The tag is the manifest's version
        run: test "${TAG#v}" = "$(jq --raw-output .version custom_components/lowtide/manifest.json)"
      - run: scripts/package
      - run: gh release upload "$TAG" dist/lowtide.zip
