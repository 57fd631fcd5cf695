# These assume the default predictor and horizons.
groups:
  - name: foreload
    rules:
      # The forecast two minutes ahead, as a share of capacity, for what can run out.
      # A filesystem has its own alert, further ahead.
      - record: signal:foreload_forecast_use:ratio
        expr: |
          max without (predictor, horizon) (
              foreload_forecast_ratio{signal=~"cpu|memory|cgroup_cpu", predictor="auto", horizon="2m"}
            or
              {__name__=~"foreload_forecast_(bytes|bytes_per_second|seconds|value)", signal!~"filesystem_.*",
               predictor="auto", horizon="2m"}
            / ignoring (predictor, horizon) {__name__=~"foreload_capacity_(ratio|bytes|bytes_per_second|seconds|value)"}
          )

      - record: instance:foreload_forecast_skill:median
        expr: quantile by (job, instance) (0.5, foreload_forecast_skill_ratio{predictor="auto", horizon="30s"})

      - alert: ForeloadOverloadAhead
        expr: signal:foreload_forecast_use:ratio > 0.9
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: >-
            {{ $labels.signal }} on {{ $labels.instance }} is forecast at
            {{ $value | humanizePercentage }} of its capacity in two minutes.

      # Both are likely to come true, and give notice by the earliest time. keep_firing_for, which
      # needs Prometheus 2.42, holds an alert through a dip in the forecast.
      - alert: ForeloadCapacityAhead
        expr: |
          foreload_time_to_capacity_earliest_seconds < 72 * 3600
          and ignoring (horizon) foreload_capacity_chance_ratio{horizon="7d"} > 0.8
        for: 1h
        keep_firing_for: 6h
        labels:
          severity: warning
        annotations:
          summary: &capacity_summary >-
            {{ $labels.signal }}{{ with or $labels.mountpoint $labels.device $labels.cgroup }} of {{ . }}{{ end }}
            on {{ or $labels.source_instance $labels.instance }}
            is likely to reach its capacity, at the earliest in {{ $value | humanizeDuration }}.

      - alert: ForeloadCapacityImminent
        expr: |
          foreload_time_to_capacity_earliest_seconds < 8 * 3600
          and ignoring (horizon) foreload_capacity_chance_ratio{horizon="1d"} > 0.7
        for: 15m
        keep_firing_for: 1h
        labels:
          severity: critical
        annotations:
          summary: *capacity_summary

      # One good run in twenty outlasts its upper bound, mostly by little.
      - alert: ForeloadJobOverdue
        expr: foreload_job_elapsed_seconds and foreload_job_overdue == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: >-
            {{ $labels.job_name }} on {{ $labels.instance }} has run for
            {{ $value | humanizeDuration }}, which is longer than expected.

      # The best naive guess is chosen in hindsight, so on a signal with no pattern skill is a little
      # below 0, and no one need act. Only a lasting, large loss on most signals counts.
      - alert: ForeloadNoBetterThanNaive
        expr: instance:foreload_forecast_skill:median < -0.25
        for: 1h
        labels:
          severity: info
        annotations:
          summary: Most forecasts on {{ $labels.instance }} are clearly worse than a naive guess.

      # One alert for each node, however many of its signals an incident moves.
      - alert: ForeloadUnusualLoad
        expr: max by (job, instance) (foreload_anomaly_score) > 1
        for: 15m
        labels:
          severity: info
        annotations:
          summary: >-
            The load on {{ $labels.instance }} is unusual for this time of the week;
            its /v1/anomalies names the signals and the services.

      # Any target that was an agent within the hour counts, whatever its job is called.
      - alert: ForeloadAgentStale
        expr: |
          count by (job, instance) (
              foreload_load_state{state="stale"} == 1
            or
              up == 0 and on (job, instance) last_over_time(foreload_build_info[1h])
            or
              up{job="foreload"} == 0
          )
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: The agent on {{ $labels.instance }} is down or has no recent samples.

      # Prometheus turns a refused read into a warning, and a rule that needed it just never fires.
      - alert: ForeloadRemoteReadRefused
        expr: increase(foreload_remote_read_refusals_total[15m]) > 0
        labels:
          severity: warning
        annotations:
          summary: >-
            The agent on {{ $labels.instance }} has refused a remote read, so rules on
            foreload_curve may be silent; its log says why.

      - alert: ForeloadCollectorFailing
        expr: foreload_collector_success == 0
        for: 10m
        labels:
          severity: info
        annotations:
          summary: The {{ $labels.collector }} collector on {{ $labels.instance }} fails; its log says why.
