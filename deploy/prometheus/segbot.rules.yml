# Alerts for SegmentRobot. See docs/monitoring.md.
#
# A robot's alerts leave the instance out, so that one goes on firing when another supervisor takes the robot over.
groups:
  - name: segbot-robots
    rules:
      - alert: SegbotRobotCannotWork
        expr: max by (job, robot) (segbot_robot_level >= segbot_robot_max_level)
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.robot }} cannot work."
          description: Back it out with segbot retrieve, then repair and resume it.

      - alert: SegbotRobotDegraded
        expr: max by (job, robot) (0 < segbot_robot_level < segbot_robot_max_level)
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.robot }} works at level {{ $value }}."
          description: segbot status names what has failed. Repair it after this job.

      - alert: SegbotRobotLatched
        expr: max by (job, robot, cause) (segbot_robot_latched) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.robot }} has waited 5 minutes for a person ({{ $labels.cause }})."
          description: Check the robot, and use segbot resume.

      - alert: SegbotRobotLostInDuct
        expr: max by (job, robot) (segbot_robot_link_up == 0 and segbot_robot_position_meters > 0.5)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No segment of {{ $labels.robot }} is heard, and it is in the duct.
          description: Check its power and its network link at the base station.

      - alert: SegbotRobotLinkPoor
        expr: max by (job, robot) (segbot_robot_link_loss_ratio > 0.1 and segbot_robot_link_up == 1)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.robot }} loses {{ $value | humanizePercentage }} of its messages."
          description: Check the network link of each segment.

      - alert: SegbotRobotShortOfReserves
        expr: |
          sum by (job, robot) (segbot_robot_reconfigurability_realised_ratio)
            / sum by (job, robot) (segbot_robot_reconfigurability_potential_ratio) < 0.5
          unless on (job, robot) segbot_robot_level >= segbot_robot_max_level
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.robot }} has {{ $value | humanizePercentage }} of its reconfigurability left."
          description: It may not survive its next failure. Repair it before it goes further in.

      - alert: SegbotRobotFailingFast
        expr: sum by (job, robot) (increase(segbot_incidents_total{class!="A"}[15m])) > 3.5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.robot }} has had more than three harmful incidents in 15 minutes."
          description: Look for a common cause, such as water or heat, in segbot incidents.

      - alert: SegbotRobotUnsupervised
        expr: max by (job, robot) (segbot_robot_hosted) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No supervisor has {{ $labels.robot }}.
          description: It stands until one has. The logs of the supervisors say why.

      - alert: SegbotControllerOverrunning
        expr: sum by (job, robot, segment) (rate(segbot_segment_loop_overruns_total[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The control loop of {{ $labels.segment }} in {{ $labels.robot }} misses ticks.
          description: "Run segbot doctor on that Pi: it may be hot, short of power or busy."

  - name: segbot-supervisors
    rules:
      - alert: SegbotSupervisorDown
        expr: up{job="segbot"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The supervisor at {{ $labels.instance }} cannot be scraped.
          description: Check that it runs, and that the token and the certificate are still good.

      - alert: SegbotBrokerLost
        expr: segbot_broker_connected == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has no connection to its broker."
          description: Its robots stand until it has. Check the broker.

      - alert: SegbotJournalFailing
        expr: increase(segbot_journal_write_failures_total[2m]) > 0 or segbot_journal_reachable == 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot write its journal."
          description: Make room on its disk or bring its database back, and then resume the robots.

      - alert: SegbotJournalSlow
        expr: |
          1 - sum by (job, instance) (rate(segbot_journal_write_duration_seconds_bucket{le="0.1"}[5m]))
            / sum by (job, instance) (rate(segbot_journal_write_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Writes to the journal of {{ $labels.instance }} take over 100 ms.
          description: Every recovery waits for them. Check the disk or the database.

      - alert: SegbotTickLate
        expr: |
          1 - sum by (job, instance) (rate(segbot_tick_lateness_seconds_bucket{le="0.05"}[5m]))
            / sum by (job, instance) (rate(segbot_tick_lateness_seconds_count[5m])) > 0.01
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The ticks of {{ $labels.instance }} come over 50 ms late.
          description: Segments stop at 300 ms. Give the supervisor more processor, or fewer robots.

      - alert: SegbotMessagesDropped
        expr: rate(segbot_messages_dropped_total[5m]) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} drops messages ({{ $labels.cause }})."
          description: docs/monitoring.md says what each cause means.

      - alert: SegbotBrokerRefusing
        expr: rate(segbot_broker_refusals_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The broker of {{ $labels.instance }} keeps refusing a client ({{ $labels.cause }}).
          description: The supervisor's log names it. It may be a segment with a wrong bundle, or a stranger.

      - alert: SegbotHistoryNotRecording
        expr: segbot_history_recording == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} stores no telemetry."
          description: segbot alarms gives the cause. Most often the disk is full.

      - alert: SegbotDiskLow
        expr: segbot_disk_free_bytes < 500e6
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The data folder of {{ $labels.instance }} has under 500 MB left.
          description: Make room, or lower --history-mb.
