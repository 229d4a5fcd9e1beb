name: Validate

on:
  push:
    branches: [main]
  pull_request:
  # Both validators change with Home Assistant.
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  hassfest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      # It would take the simulator's and the tests' manifests for integrations to publish.
      - run: rm -r simulator tests
      - uses: home-assistant/actions/hassfest@master

  hacs:
    runs-on: ubuntu-latest
    steps:
      - uses: hacs/action@main
        with:
          category: integration
