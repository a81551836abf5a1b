groups:
  - name: ludoforge
    rules:
      - alert: LudoforgeCoordinatorDown
        expr: up{job="ludoforge"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The coordinator is not answering. The last line of its log says why.
      - alert: LudoforgeNoWorkers
        expr: ludoforge_queued_tasks > 0 and ludoforge_workers == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Tasks are waiting, and no worker is connected.
      - alert: LudoforgeWorkersDying
        expr: increase(ludoforge_workers_lost_total[15m]) > 5
        labels: { severity: warning }
        annotations:
          summary: Workers keep going without draining. Check their memory, and the network.
      - alert: LudoforgeEvaluationsFailing
        expr: >
          sum without (outcome) (rate(ludoforge_evaluations_total{outcome="failed"}[10m]))
          / sum without (outcome) (rate(ludoforge_evaluations_total[10m])) > 0.01
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 1% of evaluations fail. An export's failures.json has the reasons.
      - alert: LudoforgeJobFailed
        expr: ludoforge_jobs{state="failed"} > 0
        labels: { severity: warning }
        annotations:
          summary: A job has failed. Resume or delete it; `ludoforge jobs` says why.
