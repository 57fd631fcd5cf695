rule_files:
  - ../../packaging/prometheus/rules.yml

tests:
  - name: overload ahead, for a ratio and for a link, but not for a spike or a busy disk
    interval: 1m
    input_series:
      - series: foreload_forecast_ratio{instance="a", signal="cpu", predictor="auto", horizon="2m"}
        values: 0.5 0.95 0.95 0.95
      - series: foreload_forecast_ratio{instance="b", signal="cpu", predictor="auto", horizon="2m"}
        values: 0.5 0.5 0.5 0.99
      - series: foreload_forecast_ratio{instance="b", signal="disk_busy", predictor="auto", horizon="2m"}
        values: 1x3
      - series: foreload_forecast_bytes_per_second{instance="c", signal="net_transmit", predictor="auto", horizon="2m"}
        values: 92x3
      - series: foreload_capacity_bytes_per_second{instance="c", signal="net_transmit"}
        values: 100x3
    alert_rule_test:
      - eval_time: 3m
        alertname: ForeloadOverloadAhead
        exp_alerts:
          - exp_labels: {instance: a, signal: cpu, severity: warning}
            exp_annotations: {summary: cpu on a is forecast at 95% of its capacity in two minutes.}
          - exp_labels: {instance: c, signal: net_transmit, severity: warning}
            exp_annotations: {summary: net_transmit on c is forecast at 92% of its capacity in two minutes.}

  - name: no better than naive, only when it lasts
    interval: 1m
    input_series:
      - series: foreload_forecast_skill_ratio{instance="a", signal="cpu", predictor="auto", horizon="30s"}
        values: -0.4x70
      - series: foreload_forecast_skill_ratio{instance="noise", signal="cpu", predictor="auto", horizon="30s"}
        values: -0.1x70
    alert_rule_test:
      - {eval_time: 30m, alertname: ForeloadNoBetterThanNaive, exp_alerts: []}
      - eval_time: 65m
        alertname: ForeloadNoBetterThanNaive
        exp_alerts:
          - exp_labels: {instance: a, severity: info}
            exp_annotations: {summary: Most forecasts on a are clearly worse than a naive guess.}

  - name: an agent that is stale or down, but no other target
    interval: 1m
    input_series:
      - {series: 'foreload_load_state{job="web", instance="a", state="stale"}', values: 1x5}
      - {series: 'foreload_load_state{job="web", instance="fine", state="stale"}', values: 0x5}
      - {series: 'foreload_build_info{job="web", instance="b"}', values: 1 stale}
      - {series: 'up{job="web", instance="b"}', values: 1 0x4}
      - {series: 'up{job="node", instance="c"}', values: 0x5}
    alert_rule_test:
      - eval_time: 4m
        alertname: ForeloadAgentStale
        exp_alerts:
          - exp_labels: {job: web, instance: a, severity: warning}
            exp_annotations: {summary: The agent on a is down or has no recent samples.}
          - exp_labels: {job: web, instance: b, severity: warning}
            exp_annotations: {summary: The agent on b is down or has no recent samples.}

  - name: a failing collector
    interval: 1m
    input_series:
      - {series: 'foreload_collector_success{instance="a", collector="disk"}', values: 0x12}
    alert_rule_test:
      - eval_time: 11m
        alertname: ForeloadCollectorFailing
        exp_alerts:
          - exp_labels: {instance: a, collector: disk, severity: info}
            exp_annotations: {summary: The disk collector on a fails; its log says why.}

  - name: a warning days ahead that outlasts a dip, but not for what is only possible
    interval: 5m
    input_series:
      - series: foreload_time_to_capacity_earliest_seconds{instance="a", signal="filesystem_used", mountpoint="/var"}
        values: 90000x40
      - series: foreload_capacity_chance_ratio{instance="a", signal="filesystem_used", mountpoint="/var", horizon="7d"}
        values: 0.95x20 0.5x20
      - series: foreload_time_to_capacity_earliest_seconds{instance="b", signal="memory"}
        values: 600x40
      - series: foreload_capacity_chance_ratio{instance="b", signal="memory", horizon="7d"}
        values: 0.3x40
    alert_rule_test:
      - {eval_time: 30m, alertname: ForeloadCapacityAhead, exp_alerts: []}
      - {eval_time: 3h, alertname: ForeloadCapacityImminent, exp_alerts: []}
      - eval_time: 3h
        alertname: ForeloadCapacityAhead
        exp_alerts:
          - exp_labels: {instance: a, signal: filesystem_used, mountpoint: /var, severity: warning}
            exp_annotations:
              summary: filesystem_used of /var on a is likely to reach its capacity, at the earliest in 1d 1h 0m 0s.

  - name: a page hours ahead, which names the node that a query is about
    interval: 5m
    input_series:
      - series: foreload_time_to_capacity_earliest_seconds{instance="a", source_instance="web1", signal="node_memory"}
        values: 7200x6
      - series: foreload_capacity_chance_ratio{instance="a", source_instance="web1", signal="node_memory", horizon="1d"}
        values: 0.95x6
    alert_rule_test:
      - eval_time: 25m
        alertname: ForeloadCapacityImminent
        exp_alerts:
          - exp_labels: {instance: a, source_instance: web1, signal: node_memory, severity: critical}
            exp_annotations: {summary: "node_memory on web1 is likely to reach its capacity, at the earliest in 2h 0m 0s."}

  - name: a job that stays overdue
    interval: 1m
    input_series:
      - series: foreload_job_overdue{instance="a", job_name="backup"}
        values: 0 1x9
      - series: foreload_job_elapsed_seconds{instance="a", job_name="backup"}
        values: 600+60x10
      - series: foreload_job_overdue{instance="a", job_name="build"}
        values: 0x10
      - series: foreload_job_elapsed_seconds{instance="a", job_name="build"}
        values: 600+60x10
    alert_rule_test:
      - eval_time: 10m
        alertname: ForeloadJobOverdue
        exp_alerts:
          - exp_labels: {instance: a, job_name: backup, severity: warning}
            exp_annotations: {summary: "backup on a has run for 20m 0s, which is longer than expected."}

  - name: a remote read that is refused
    interval: 1m
    input_series:
      - series: foreload_remote_read_refusals_total{instance="a"}
        values: 0x5 1x30
      - series: foreload_remote_read_refusals_total{instance="b"}
        values: 3x36
    alert_rule_test:
      - eval_time: 10m
        alertname: ForeloadRemoteReadRefused
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: The agent on a has refused a remote read, so rules on foreload_curve may be silent; its log says why.
      - eval_time: 30m
        alertname: ForeloadRemoteReadRefused

  - name: unusual load that lasts, and a blip
    interval: 1m
    input_series:
      - series: foreload_anomaly_score{instance="a", signal="cpu"}
        values: 0.2x5 3x30
      - series: foreload_anomaly_score{instance="a", signal="cpu_pressure"}
        values: 0.2x5 2x30
      - series: foreload_anomaly_score{instance="b", signal="cpu"}
        values: 0.2x15 3x9 0.2x10
    alert_rule_test:
      - eval_time: 25m
        alertname: ForeloadUnusualLoad
        exp_alerts:
          - exp_labels: {instance: a, severity: info}
            exp_annotations:
              summary: The load on a is unusual for this time of the week; its /v1/anomalies names the signals and the services.
