# docker compose -f deploy/container/compose.yaml up -d --scale worker=3
version: "2.4"

x-ludoforge: &ludoforge
  image: ${LUDOFORGE_IMAGE:-ludoforge}
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [cluster]

# Passed on from your shell, where they are set.
x-telemetry: &telemetry
  OTEL_EXPORTER_OTLP_ENDPOINT:
  OTEL_EXPORTER_OTLP_PROTOCOL:
  OTEL_EXPORTER_OTLP_HEADERS:
  OTEL_EXPORTER_OTLP_INSECURE:

services:
  coordinator:
    <<: *ludoforge
    command: [coordinator]
    environment:
      <<: *telemetry
      LUDOFORGE_DATA: /data
      LUDOFORGE_LISTEN: 0.0.0.0:7420
      LUDOFORGE_ADVERTISE: coordinator
      LUDOFORGE_METRICS: 0.0.0.0:9420
      LUDOFORGE_WORKER_ACCESS: /access/worker.toml
    volumes: ["data:/data", "access:/access"]
    stop_grace_period: 15s

  worker:
    <<: *ludoforge
    command: [worker]
    environment:
      <<: *telemetry
      # For `custom` jobs, with an image that also has a shell and your evaluator.
      LUDOFORGE_EVALUATOR:
      LUDOFORGE_ACCEPT_BUNDLES:
      LUDOFORGE_ACCESS: /access/worker.toml
      LUDOFORGE_WAIT_FOR_ACCESS: "120"
      LUDOFORGE_DRAIN: "25"
    # Workers see their own access file, and nothing else of the coordinator's.
    volumes: ["access:/access:ro"]
    # For evaluators and bundles. Nothing else needs a temporary folder.
    tmpfs: [/tmp]
    cpus: ${LUDOFORGE_WORKER_CPUS:-1}
    stop_grace_period: 30s

  # One command as the operator, in the folder that you run it from:
  #   docker compose -f deploy/container/compose.yaml run --rm -T client jobs
  client:
    <<: *ludoforge
    restart: "no"
    profiles: [client]
    environment:
      LUDOFORGE_ACCESS: /data/access/operator.toml
    # It must both read the coordinator's private file and write to your folder.
    user: "0:0"
    cap_add: [DAC_OVERRIDE]
    volumes: ["data:/data:ro", "${PWD}:/work"]
    working_dir: /work

networks:
  cluster:
    internal: true

volumes:
  data:
  access:
