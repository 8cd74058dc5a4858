# Scrapes a supervisor on this machine, with no site. See docs/monitoring.md.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - segbot.rules.yml

scrape_configs:
  # The rules and the dashboard look for this name. Give every supervisor of a fleet as a target of this one job.
  - job_name: segbot
    static_configs:
      - targets: [127.0.0.1:5080]
