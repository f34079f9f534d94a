# The static checks of CI, with the versions of .ci/tools.txt; a test keeps the two alike.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy, import-linter and clang-format
        entry: bash .ci/lint
        language: python
        additional_dependencies:
          - ruff==0.17.*
          - mypy==2.5.*
          - import-linter==2.18.*
          - clang-format==23.*
          - numpy==2.4.*
        pass_filenames: false
        files: \.(pyi?|[ch]pp|toml)$
