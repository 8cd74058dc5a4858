# promtool test rules segbot.rules.test.yml
#
# Each alert is shown to stay silent just short of its condition, and to fire on it. A sample is a minute.
rule_files: [segbot.rules.yml]
evaluation_interval: 1m

tests:
  - name: SegbotRobotCannotWork
    interval: 1m
    input_series:
      - series: segbot_robot_level{job="segbot",instance="a",robot="r"}
        values: 3x9 4x20
      - series: segbot_robot_max_level{job="segbot",instance="a",robot="r"}
        values: 4x30
    alert_rule_test:
      - {eval_time: 9m, alertname: SegbotRobotCannotWork, exp_alerts: []}
      - eval_time: 10m
        alertname: SegbotRobotCannotWork
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: critical}
            exp_annotations:
              summary: r cannot work.
              description: Back it out with segbot retrieve, then repair and resume it.

  - name: SegbotRobotDegraded
    interval: 1m
    input_series:
      - series: segbot_robot_level{job="segbot",instance="a",robot="r"}
        values: 0x4 2x9 4x9
      - series: segbot_robot_max_level{job="segbot",instance="a",robot="r"}
        values: 4x30
    alert_rule_test:
      - {eval_time: 5m, alertname: SegbotRobotDegraded, exp_alerts: []}
      - {eval_time: 15m, alertname: SegbotRobotDegraded, exp_alerts: []}
      - eval_time: 6m
        alertname: SegbotRobotDegraded
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: warning}
            exp_annotations:
              summary: r works at level 2.
              description: segbot status names what has failed. Repair it after this job.

  - name: SegbotRobotLatched
    interval: 1m
    input_series:
      - series: segbot_robot_latched{job="segbot",instance="a",robot="r",cause="emergency_stop"}
        values: 0 1 1 0 1x10
      - series: segbot_robot_latched{job="segbot",instance="a",robot="r",cause="journal"}
        values: 0x20
    alert_rule_test:
      - {eval_time: 8m, alertname: SegbotRobotLatched, exp_alerts: []}
      - eval_time: 9m
        alertname: SegbotRobotLatched
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, cause: emergency_stop, severity: warning}
            exp_annotations:
              summary: r has waited 5 minutes for a person (emergency_stop).
              description: Check the robot, and use segbot resume.

  - name: SegbotRobotLostInDuct
    interval: 1m
    input_series:
      - series: segbot_robot_link_up{job="segbot",instance="a",robot="r"}
        values: 0x4 1x4 0x9
      - series: segbot_robot_position_meters{job="segbot",instance="a",robot="r"}
        values: 0x4 12x15
    alert_rule_test:
      - {eval_time: 4m, alertname: SegbotRobotLostInDuct, exp_alerts: []}
      - {eval_time: 10m, alertname: SegbotRobotLostInDuct, exp_alerts: []}
      - eval_time: 11m
        alertname: SegbotRobotLostInDuct
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: critical}
            exp_annotations:
              summary: No segment of r is heard, and it is in the duct.
              description: Check its power and its network link at the base station.

  - name: SegbotRobotLinkPoor
    interval: 1m
    input_series:
      - series: segbot_robot_link_loss_ratio{job="segbot",instance="a",robot="r"}
        values: 0.05x5 0.2x10
      - series: segbot_robot_link_up{job="segbot",instance="a",robot="r"}
        values: 1x20
    alert_rule_test:
      - {eval_time: 10m, alertname: SegbotRobotLinkPoor, exp_alerts: []}
      - eval_time: 11m
        alertname: SegbotRobotLinkPoor
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: warning}
            exp_annotations:
              summary: r loses 20% of its messages.
              description: Check the network link of each segment.

  - name: SegbotRobotShortOfReserves
    interval: 1m
    input_series:
      - series: segbot_robot_reconfigurability_realised_ratio{job="segbot",instance="a",robot="r",class="B1"}
        values: 0.3x4 0.1x15
      - series: segbot_robot_reconfigurability_realised_ratio{job="segbot",instance="a",robot="r",class="C1"}
        values: 0.1x20
      - series: segbot_robot_reconfigurability_potential_ratio{job="segbot",instance="a",robot="r",class="B1"}
        values: 0.4x20
      - series: segbot_robot_reconfigurability_potential_ratio{job="segbot",instance="a",robot="r",class="C1"}
        values: 0.1x20
      - series: segbot_robot_level{job="segbot",instance="a",robot="r"}
        values: 1x9 4x10
      - series: segbot_robot_max_level{job="segbot",instance="a",robot="r"}
        values: 4x20
    alert_rule_test:
      - {eval_time: 4m, alertname: SegbotRobotShortOfReserves, exp_alerts: []}
      - {eval_time: 10m, alertname: SegbotRobotShortOfReserves, exp_alerts: []}
      - eval_time: 6m
        alertname: SegbotRobotShortOfReserves
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: warning}
            exp_annotations:
              summary: r has 40% of its reconfigurability left.
              description: It may not survive its next failure. Repair it before it goes further in.

  - name: SegbotRobotFailingFast
    interval: 1m
    input_series:
      - series: segbot_incidents_total{job="segbot",instance="a",robot="r",class="B1",procedure="D"}
        values: 0x15 1 2 3 4 5
      - series: segbot_incidents_total{job="segbot",instance="a",robot="r",class="A",procedure="none"}
        values: 0+1x20
    alert_rule_test:
      - {eval_time: 18m, alertname: SegbotRobotFailingFast, exp_alerts: []}
      - eval_time: 19m
        alertname: SegbotRobotFailingFast
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: warning}
            exp_annotations:
              summary: r has had more than three harmful incidents in 15 minutes.
              description: Look for a common cause, such as water or heat, in segbot incidents.

  - name: SegbotRobotUnsupervised
    interval: 1m
    input_series:
      - series: segbot_robot_hosted{job="segbot",instance="a",robot="r"}
        values: 0x20
      - series: segbot_robot_hosted{job="segbot",instance="b",robot="r"}
        values: 1x4 0x15
    alert_rule_test:
      - {eval_time: 5m, alertname: SegbotRobotUnsupervised, exp_alerts: []}
      - eval_time: 6m
        alertname: SegbotRobotUnsupervised
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, severity: critical}
            exp_annotations:
              summary: No supervisor has r.
              description: It stands until one has. The logs of the supervisors say why.

  - name: SegbotControllerOverrunning
    interval: 1m
    input_series:
      - series: segbot_segment_loop_overruns_total{job="segbot",instance="a",robot="r",segment="mid"}
        values: 0+1x10 70+60x20
    alert_rule_test:
      - {eval_time: 10m, alertname: SegbotControllerOverrunning, exp_alerts: []}
      - eval_time: 17m
        alertname: SegbotControllerOverrunning
        exp_alerts:
          - exp_labels: {job: segbot, robot: r, segment: mid, severity: warning}
            exp_annotations:
              summary: The control loop of mid in r misses ticks.
              description: "Run segbot doctor on that Pi: it may be hot, short of power or busy."

  - name: SegbotSupervisorDown
    interval: 1m
    input_series:
      - series: up{job="segbot",instance="a"}
        values: 1 0 1 0x5
      - series: up{job="other",instance="b"}
        values: 0x9
    alert_rule_test:
      - {eval_time: 3m, alertname: SegbotSupervisorDown, exp_alerts: []}
      - eval_time: 4m
        alertname: SegbotSupervisorDown
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: critical}
            exp_annotations:
              summary: The supervisor at a cannot be scraped.
              description: Check that it runs, and that the token and the certificate are still good.

  - name: SegbotBrokerLost
    interval: 1m
    input_series:
      - series: segbot_broker_connected{job="segbot",instance="a"}
        values: 1 0 1 0x5
    alert_rule_test:
      - {eval_time: 3m, alertname: SegbotBrokerLost, exp_alerts: []}
      - eval_time: 4m
        alertname: SegbotBrokerLost
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: critical}
            exp_annotations:
              summary: a has no connection to its broker.
              description: Its robots stand until it has. Check the broker.

  - name: SegbotJournalFailing
    interval: 1m
    input_series:
      - series: segbot_journal_write_failures_total{job="segbot",instance="a"}
        values: 0x4 30x10
      - series: segbot_journal_reachable{job="segbot",instance="a"}
        values: 1x11 0x3
    alert_rule_test:
      - {eval_time: 4m, alertname: SegbotJournalFailing, exp_alerts: []}
      - {eval_time: 10m, alertname: SegbotJournalFailing, exp_alerts: []}
      - eval_time: 5m
        alertname: SegbotJournalFailing
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: critical}
            exp_annotations:
              summary: a cannot write its journal.
              description: Make room on its disk or bring its database back, and then resume the robots.
      - eval_time: 12m
        alertname: SegbotJournalFailing
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: critical}
            exp_annotations:
              summary: a cannot write its journal.
              description: Make room on its disk or bring its database back, and then resume the robots.

  - name: SegbotJournalSlow
    interval: 1m
    input_series:
      - series: segbot_journal_write_duration_seconds_bucket{job="segbot",instance="a",le="0.1"}
        values: 0+100x10 1080+80x20
      - series: segbot_journal_write_duration_seconds_count{job="segbot",instance="a"}
        values: 0+100x31
    alert_rule_test:
      - {eval_time: 10m, alertname: SegbotJournalSlow, exp_alerts: []}
      - eval_time: 20m
        alertname: SegbotJournalSlow
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: warning}
            exp_annotations:
              summary: Writes to the journal of a take over 100 ms.
              description: Every recovery waits for them. Check the disk or the database.

  - name: SegbotTickLate
    interval: 1m
    input_series:
      - series: segbot_tick_lateness_seconds_bucket{job="segbot",instance="a",le="0.05"}
        values: 0+100x10 1080+80x20
      - series: segbot_tick_lateness_seconds_count{job="segbot",instance="a"}
        values: 0+100x31
    alert_rule_test:
      - {eval_time: 10m, alertname: SegbotTickLate, exp_alerts: []}
      - eval_time: 20m
        alertname: SegbotTickLate
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: warning}
            exp_annotations:
              summary: The ticks of a come over 50 ms late.
              description: Segments stop at 300 ms. Give the supervisor more processor, or fewer robots.

  - name: SegbotMessagesDropped
    interval: 1m
    input_series:
      - series: segbot_messages_dropped_total{job="segbot",instance="a",cause="shed"}
        values: 0+30x10 900+600x20
    alert_rule_test:
      - {eval_time: 10m, alertname: SegbotMessagesDropped, exp_alerts: []}
      - eval_time: 17m
        alertname: SegbotMessagesDropped
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, cause: shed, severity: warning}
            exp_annotations:
              summary: a drops messages (shed).
              description: docs/monitoring.md says what each cause means.

  - name: SegbotBrokerRefusing
    interval: 1m
    input_series:
      - series: segbot_broker_refusals_total{job="segbot",instance="a",cause="certificate"}
        values: 0 3x19 6+3x20
    alert_rule_test:
      - {eval_time: 12m, alertname: SegbotBrokerRefusing, exp_alerts: []}
      - {eval_time: 25m, alertname: SegbotBrokerRefusing, exp_alerts: []}
      - eval_time: 32m
        alertname: SegbotBrokerRefusing
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, cause: certificate, severity: warning}
            exp_annotations:
              summary: The broker of a keeps refusing a client (certificate).
              description: The supervisor's log names it. It may be a segment with a wrong bundle, or a stranger.

  - name: SegbotHistoryNotRecording
    interval: 1m
    input_series:
      - series: segbot_history_recording{job="segbot",instance="a"}
        values: 1 0 1 0x5
    alert_rule_test:
      - {eval_time: 3m, alertname: SegbotHistoryNotRecording, exp_alerts: []}
      - eval_time: 4m
        alertname: SegbotHistoryNotRecording
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: warning}
            exp_annotations:
              summary: a stores no telemetry.
              description: segbot alarms gives the cause. Most often the disk is full.

  - name: SegbotDiskLow
    interval: 1m
    input_series:
      - series: segbot_disk_free_bytes{job="segbot",instance="a"}
        values: 600000000x5 400000000x10
    alert_rule_test:
      - {eval_time: 10m, alertname: SegbotDiskLow, exp_alerts: []}
      - eval_time: 11m
        alertname: SegbotDiskLow
        exp_alerts:
          - exp_labels: {job: segbot, instance: a, severity: warning}
            exp_annotations:
              summary: The data folder of a has under 500 MB left.
              description: Make room, or lower --history-mb.
