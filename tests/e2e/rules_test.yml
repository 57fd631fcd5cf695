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
        values: -0.2x70
      - series: foreload_forecast_skill_ratio{instance="idle", signal="cpu", predictor="auto", horizon="30s"}
        values: 0x70
    alert_rule_test:
      - {eval_time: 30m, alertname: ForeloadNoBetterThanNaive, exp_alerts: []}
      - eval_time: 65m
        alertname: ForeloadNoBetterThanNaive
        exp_alerts:
          - exp_labels: {instance: a, severity: info}
            exp_annotations: {summary: Most forecasts on a are worse than guessing no change.}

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
