name: Oracle

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      # Each test file that needs a server starts this image through Testcontainers.
      EZADO_TEST_ORACLE_IMAGE: gvenzl/oracle-free:23-slim-faststart
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: pnpm
      - run: pnpm install --frozen-lockfile
      - run: docker pull "$EZADO_TEST_ORACLE_IMAGE"
      # Every test file that imports this module, directly or not, is one that needs a server.
      - run: pnpm exec vitest related test-infra/src/oracle/server.ts --run --maxWorkers=1
