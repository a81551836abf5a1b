global:
  scrape_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  # The alerts know the coordinator by this name. The target is its --metrics address.
  - job_name: ludoforge
    static_configs:
      - targets: ["127.0.0.1:9420"]
