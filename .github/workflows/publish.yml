name: Publish

# A maintainer runs this on the commit that `npm run release` led to. It needs the secret NPM_TOKEN.
on: workflow_dispatch

permissions:
  contents: read

concurrency: publish

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: test
    runs-on: ubuntu-latest
    environment: npm
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Refuse changes that no version has
        run: test -z "$(find .changeset -name '*.md')"
      - run: pnpm install --frozen-lockfile
      - run: pnpm run build
      # pnpm leaves out a package whose version is published, so a run that failed halfway can be repeated.
      - name: Publish
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry="$(npm config get registry)"
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          pnpm --filter './packages/*' publish --access public
      - name: Tag the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          version="$(jq -r .version package.json)"
          awk -v heading="## $version" '/^## / { keep = ($0 == heading); next } keep' CHANGELOG.md > "$RUNNER_TEMP/notes.md"
          gh release create "v$version" --target "$GITHUB_SHA" --notes-file "$RUNNER_TEMP/notes.md"
