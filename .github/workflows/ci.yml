# Every check is in .ci/run. This only gives it what it needs: root on Debian, Rust and a Docker engine.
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
