# Written by `vitrine init --schedule`. It harvests the collection each night, and deploys the snapshot.
name: Vitrine snapshot
on:
  schedule:
    - cron: "23 3 * * *"
  workflow_dispatch:
permissions:
  contents: read
concurrency: vitrine-snapshot
jobs:
  snapshot:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # With the last harvest at hand, this one asks only for what changed, and is refused if it shrinks.
      - uses: actions/cache@v4
        with:
          path: |
            .vitrine-oai-1
            public
          key: vitrine-${{ github.run_id }}
          restore-keys: vitrine-
      - run: npm ci
      - run: npx --no vitrine build --config vitrine.toml --out public # SECRETS
      - run: npx wrangler deploy
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
          CLOUDFLARE_ACCOUNT_ID: ${{ secrets.CLOUDFLARE_ACCOUNT_ID }}
