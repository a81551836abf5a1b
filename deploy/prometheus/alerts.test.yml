# promtool test rules alerts.test.yml
rule_files: [alerts.yml]

tests:
  - name: a healthy cluster is quiet
    interval: 1m
    input_series:
      - { series: 'up{job="ludoforge"}', values: 1x30 }
      - { series: ludoforge_queued_tasks, values: 50x30 }
      - { series: ludoforge_workers, values: 3x30 }
      - { series: ludoforge_workers_lost_total, values: 0x20 1x10 }
      - { series: 'ludoforge_evaluations_total{outcome="scored"}', values: 0+1000x30 }
      - { series: 'ludoforge_evaluations_total{outcome="failed"}', values: 0+1x30 }
      - { series: 'ludoforge_jobs{state="failed"}', values: 0x30 }
    promql_expr_test:
      - { expr: count(ALERTS), eval_time: 30m, exp_samples: [] }

  - name: every alert can fire
    interval: 1m
    input_series:
      - { series: 'up{job="ludoforge"}', values: 0x30 }
      - { series: ludoforge_queued_tasks, values: 50x30 }
      - { series: ludoforge_workers, values: 0x30 }
      - { series: ludoforge_workers_lost_total, values: 0+1x30 }
      - { series: 'ludoforge_evaluations_total{outcome="scored"}', values: 0+1000x30 }
      - { series: 'ludoforge_evaluations_total{outcome="failed"}', values: 0+50x30 }
      - { series: 'ludoforge_jobs{state="failed"}', values: 1x30 }
    promql_expr_test:
      - expr: count(count by (alertname) (ALERTS{alertstate="firing"}))
        eval_time: 30m
        exp_samples: [{ labels: "{}", value: 5 }]
