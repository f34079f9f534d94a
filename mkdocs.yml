site_name: steinercut
site_description: Exact routing on sparse networks
theme:
  name: material
  # The site then loads nothing from elsewhere.
  font: false
  features: [content.code.copy, navigation.sections]
hooks: [docs/hooks.py]
exclude_docs: |
  hooks.py
  __pycache__/
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            # The keywords of `read` are typed in a TypedDict, and a test holds its docstring to that.
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            show_root_heading: true
            show_source: false
            show_bases: false
            merge_init_into_class: true
            members_order: source
            filters: ["!^_"]
nav:
  - Home: index.md
  - Guides:
      - guides/deliveries.md
      - guides/fleet.md
      - guides/covering.md
      - guides/warehouse.md
      - guides/benchmark.md
      - guides/own-solver.md
  - Reference:
      - problems.md
      - command.md
      - openstreetmap.md
      - networks.md
      - sheet.md
      - stops.md
      - streets.md
      - fleets.md
      - python.md
      - own-constraints.md
      - separators.md
      - api.md
      - campaigns.md
      - compatibility.md
  - Background:
      - methods.md
      - dynamic-program.md
      - fleet-proofs.md
      - benchmarks.md
      - papers.md
      - glossary.md
      - bibliography.md
  - Project:
      - contributing.md
      - architecture.md
      - Licence: licence.md
