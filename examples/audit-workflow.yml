# A GitHub Actions workflow for a solver's own repository. Copy it to .github/workflows/audit.yml,
# and change `env` and the step that builds the solver.
#
# Each push replays the corpus and runs a deep audit with a fixed seed, so a red build repeats.
# Each night tries a new seed. To keep a finding as a test, download the artifact and run
#   budgeted-verify corpus build corpus audit-failures
name: Audit

on:
  push:
  pull_request:
  schedule:
    - cron: "17 3 * * *"

permissions:
  contents: read

env:
  # What pip is to install: a checkout in this repository, such as a submodule, or a git+https URL.
  BUDGETED: ./vendor/budgeted
  SOLVER: ./knapsack
  CALLING: --input knapsack --answer value
  DOMAIN: --textbook

jobs:
  audit:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install budgeted
        run: python -m pip install "$BUDGETED"
      - name: Build the solver
        id: build
        run: cc -O2 -o knapsack knapsack.c
      - name: Replay the corpus
        if: hashFiles('corpus/**') != ''
        run: |
          read -ra options <<< "$CALLING"
          budgeted-verify corpus replay corpus --command "$SOLVER" "${options[@]}" \
            --junit replay.xml
      - name: Audit
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        env:
          SEED: ${{ github.event_name == 'schedule' && github.run_number || 0 }}
        run: |
          read -ra options <<< "$CALLING $DOMAIN"
          budgeted-verify solver --command "$SOLVER" "${options[@]}" --deep --seed "$SEED" \
            --jobs 2 --junit audit.xml --html audit.html
      - name: Keep the reports and the failures
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: audit
          path: |
            replay.xml
            audit.xml
            audit.html
            audit-failures/
