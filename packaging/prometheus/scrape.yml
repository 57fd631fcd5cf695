# A whole prometheus.yml for foreload; merge it into your own.
# Each node needs listen = "0.0.0.0:19180" in its foreload.toml.

rule_files:
  - rules.yml

scrape_configs:
  - job_name: foreload
    scrape_interval: 15s
    static_configs:
      - targets: [web1:19180, web2:19180]

    # With [tls] and [auth] in foreload.toml:
    # scheme: https
    # tls_config: {ca_file: ca.pem}
    # authorization: {credentials_file: foreload.token}
