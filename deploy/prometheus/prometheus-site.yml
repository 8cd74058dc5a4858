# Scrapes a supervisor that runs with --site. See docs/monitoring.md.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - segbot.rules.yml

scrape_configs:
  # The rules and the dashboard look for this name. Give every supervisor of a fleet as a target of this one job.
  - job_name: segbot
    scheme: https
    # Both files lie beside this one: a copy of the site's ca.crt, and a viewer's token.
    tls_config:
      ca_file: ca.crt
    authorization:
      credentials_file: segbot.token
    # Loopback, or a host that was given to segbot init.
    static_configs:
      - targets: [127.0.0.1:5080]
