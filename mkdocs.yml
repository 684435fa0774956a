# `make docs` builds the manual into site/. It opens from the disk, and loads nothing from another host.
site_name: caiso-compliance
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  custom_dir: tools/theme
  font: false
  palette: {primary: blue grey}
  features: [navigation.sections, navigation.footer, search.highlight, content.code.copy]
extra:
  generator: false
  polyfills: [iframe-worker.js]  # or the offline plugin would fetch it from a CDN
plugins: [search, offline]

# audits/help/views.py draws the same pages in the service.
markdown_extensions:
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

nav:
  - Introduction: index.md
  - Tutorial: tutorial.md
  - glossary.md
  - Concepts:
      - concepts/reference-levels.md
      - concepts/thresholds.md
      - concepts/opportunity-costs.md
      - concepts/automated-requests.md
      - concepts/manual-requests.md
      - concepts/audit.md
      - concepts/evidence.md
      - concepts/extraction.md
      - concepts/leads.md
      - concepts/uplift.md
      - concepts/readings.md
      - concepts/conduct.md
      - concepts/proceedings.md
      - concepts/shadow-market.md
      - concepts/market-impact.md
      - concepts/generated-bids.md
      - concepts/commitment-mitigation.md
      - concepts/notices.md
      - concepts/ledger.md
      - concepts/dossiers.md
      - concepts/timestamps.md
  - Guides:
      - guides/finding-your-way.md
      - guides/coordinators.md
      - guides/staff.md
      - guides/adr-administrators.md
      - guides/administrators.md
      - guides/searching.md
      - guides/reports.md
      - guides/shadow-markets.md
      - guides/importing.md
      - guides/readiness.md
      - guides/amending.md
      - guides/rule-authors.md
  - Operations:
      - operations/running.md
      - operations/connections.md
      - operations/security.md
      - operations/backup.md
      - operations/verifying.md
      - operations/limits.md
      - operations/performance.md
  - Reference:
      - reference/coverage.md
      - reference/commands.md
      - reference/settings.md
      - reference/api.md
      - reference/events.md
      - reference/checks.md
      - reference/prices.md
      - reference/cost-data.md
      - reference/market-day.md
      - reference/rule-packs.md
      - reference/library.md
  - Contributing:
      - contributing/architecture.md
      - contributing/pages.md
      - contributing/testing.md
