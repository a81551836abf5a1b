# `checks` gives .ci/run what it needs: root on Debian, Rust and a Docker engine. The other jobs try each platform.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      # The tests start containers on the runner's engine, and share files and ports with them. So
      # this one needs the runner's paths and network, which a job's `container` would not have.
      # It is privileged because the Slurm tests make namespaces.
      - name: Run .ci/run on Debian
        run: |
          docker run --rm --init --privileged --network host \
            --volume /var/run/docker.sock:/var/run/docker.sock \
            --volume /usr/bin/docker:/usr/bin/docker:ro \
            --volume /usr/libexec/docker:/usr/libexec/docker:ro \
            --volume /tmp:/tmp \
            --volume "$PWD:$PWD" --workdir "$PWD" \
            rust:1.95-bookworm sh -ec '
              git config --system --add safe.directory "$PWD"
              rustup component add clippy rustfmt
              .ci/run
            '

  # Every platform's archive and wheel, from the one script. They go only to the jobs below.
  release:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: rustup default 1.95
      - run: deploy/release.sh all
      - uses: actions/upload-artifact@v4
        with:
          name: wheels
          path: dist/*.whl
          retention-days: 1

  platform:
    name: ${{ matrix.platform }}
    needs: release
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: x86_64-linux, runner: ubuntu-24.04 }
          - { platform: aarch64-linux, runner: ubuntu-24.04-arm }
          - { platform: x86_64-windows, runner: windows-2022 }
          - { platform: aarch64-macos, runner: macos-15 }
          - { platform: x86_64-macos, runner: macos-15-intel }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v4
        with:
          name: wheels
          path: dist

      - name: Install this platform's wheel, and test it
        run: |
          python -m pip install --no-index --no-deps --find-links dist ludoforge
          python -m pip install ludoforge "$(grep '^pytest==' tests/requirements.txt)"
          python -m pytest tests/platforms/test_installed.py tests/platforms/test_own_code.py

      - name: Run the README's tests
        run: |
          rustup default 1.95
          cargo test --locked --workspace
