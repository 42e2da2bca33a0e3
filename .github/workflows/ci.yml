name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian has Chromium, MariaDB, PgBouncer and Pgpool-II as ordinary packages, which .ci/run installs.
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # The suite runs on Node 20, and the packed packages on 22 and 24 as well.
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: echo "EZADO_TEST_NODE_24=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: echo "EZADO_TEST_NODE_22=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .ci/run
