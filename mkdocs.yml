site_name: paygo
site_description: Double-entry books for pension systems
site_dir: build/manual
use_directory_urls: false # So that the pages also open as files, with no server.
strict: true

# The site fetches nothing from the network: no web fonts, and no diagrams drawn by scripts.
theme:
  name: material
  font: false
  palette:
    primary: blue grey
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight
extra:
  generator: false
  polyfills:
    - assets/iframe-worker.js
extra_javascript:
  - assets/search-options.js
extra_css:
  - assets/manual.css

plugins:
  - search
  - offline
hooks:
  - tools/manual/outside_links.py

markdown_extensions:
  - pymdownx.highlight:
      use_pygments: false # It would colour only parts of numbers and options.
  - pymdownx.superfences
  - toc:
      permalink: true
      # The same anchors as where a repository shows the Markdown.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - index.md
      - Install and run: readme.md
      - idea.md
  - Guides:
      - guides/keep-a-year.md
      - guides/own-country.md
      - guides/price-a-reform.md
      - guides/company-plan.md
      - guides/members.md
  - Real systems:
      - sweden.md
      - united-states.md
      - japan.md
  - Keeping books:
      - books.md
      - rule-sets.md
      - cohorts.md
      - import.md
      - tables.md
  - Looking ahead:
      - projection.md
      - outlook.md
  - Defined benefits:
      - national.md
      - schemes.md
      - funding.md
      - scheme-books.md
  - Individuals:
      - members.md
      - member-rules.md
      - pension.md
  - Getting results out:
      - commands.md
      - report.md
      - fava.md
      - python.md
  - Reference:
      - reference/commands.md
      - reference/facts.md
      - reference/parameters.md
      - glossary.md
  - Checking and changing paygo:
      - method.md
      - validation.md
      - limits.md
      - performance.md
      - architecture.md
