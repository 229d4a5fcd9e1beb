name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  lint-and-test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # The set-up scripts take Python and Chromium from Debian, as root.
    container: debian:stable
    steps:
      - run: apt-get update && apt-get install --yes ca-certificates git python3 python3-pip python3-venv
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run
