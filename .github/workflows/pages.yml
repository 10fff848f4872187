# Tests every change, and publishes main. In the repository's settings, choose
# Pages > Source > GitHub Actions. The site's links are relative, so any address will do.
name: Test and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    env:
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: "**/requirements*.txt"
      - name: Install TeX
        run: >-
          sudo apt-get update -qq &&
          sudo apt-get install -qq -y --no-install-recommends
          texlive-xetex texlive-latex-extra texlive-fonts-recommended
          fonts-freefont-otf latexmk poppler-utils
      - name: Test the package, the chapters and the site
        run: make test test-oldest
      - name: Build the editions
        run: make editions
      # The tests' browser can reach no other host. This copy is not published.
      - name: Fetch Pyodide for the tests
        run: |
          version=$(.venv/bin/python -c "from tools.editions.lite import PYODIDE_VERSION as v; print(v)")
          curl -fsSL --retry 3 -o "$RUNNER_TEMP/pyodide.tar.bz2" \
            "https://github.com/pyodide/pyodide/releases/download/$version/pyodide-$version.tar.bz2"
          tar -xjf "$RUNNER_TEMP/pyodide.tar.bz2" -C "$RUNNER_TEMP"
      - name: Test the editions
        run: .venv/bin/pytest -q -m editions tests/editions
        env:
          PYODIDE: ${{ runner.temp }}/pyodide
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
