# The navigation comes from docs/README.md, by docs/tools/hooks.py.
site_name: Longterm
strict: true
exclude_docs: /tools/
hooks: [docs/tools/hooks.py]
extra_css: [site.css]

theme:
  name: material
  font: false  # the site asks no other host for anything
  features: [navigation.tabs, navigation.footer, content.code.copy, search.highlight]
extra:
  generator: false

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # as on GitHub

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            force_inspection: true  # the docstrings of longterm.plots are completed on import
            filters: ["!^_"]
            heading_level: 3
            show_root_toc_entry: false
            show_source: false
