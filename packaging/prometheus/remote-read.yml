# Merge this into prometheus.yml, and queries for foreload_curve reach into the future.
# Name the one agent that forecasts the fleet (fleet.toml).

remote_read:
  - url: http://localhost:19180/api/v1/read
    read_recent: true  # or Prometheus would ask only for what is older than its own data
    filter_external_labels: false
    required_matchers: {__name__: foreload_curve}  # so no other query waits for the agent
    remote_timeout: 10s

    # With [auth] in the agent's config:
    # authorization: {credentials_file: foreload.token}
