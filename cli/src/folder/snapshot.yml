# Written by `vitrine init --schedule`. It harvests the collection each night, and deploys the snapshot.
# The job runs on Linux, so install Vitrine's tarball for linux-x64 here, whatever your own computer is.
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
      # With the last site at hand, a harvest is refused if it shrinks.
      - uses: actions/cache@v4
        with:
          path: |
            public/data
            public/media
            public/vitrine-index.json
            public/.vitrine-files
          key: vitrine-site-${{ github.run_id }}
          restore-keys: vitrine-site-
      # With these it asks only for what changed. They hold hidden fields, and others can reach a public repository's cache.
      - uses: actions/cache@v4
        if: github.event.repository.private
        with:
          path: |
            .vitrine-oai-1
            .vitrine-pictures-1
          key: vitrine-kept-${{ github.run_id }}
          restore-keys: vitrine-kept-
      - run: npm ci
      - run: npx --no vitrine publish .
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
          CLOUDFLARE_ACCOUNT_ID: ${{ secrets.CLOUDFLARE_ACCOUNT_ID }} # SECRETS
