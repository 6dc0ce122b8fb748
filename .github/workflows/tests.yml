# Runs the README's test command, read from the README so that the two cannot drift apart.
name: tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.15"] # the oldest and the newest that the README names
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Set up and run the tests
        run: |
          tests=$(grep -m1 '^python3 .*pytest' README.md)
          if [[ $RUNNER_OS == Windows ]]; then
            # The README says `py`, which would take the runner's newest Python and not the one set up above.
            tests=${tests/python3/python}
            tests=${tests//.venv\/bin/.venv/Scripts}
          fi
          # With CI set, the tests that need Chromium fail without it, where a user's would skip.
          env -u CI bash -c "$tests"
