# For one installation, scraped as job="headroom". Outside Kubernetes, list this file under rule_files.
groups:
  - name: headroom-water
    rules:
      - alert: HeadroomOutsideBand
        expr: headroom_assets{condition="outside_band"} > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Assets outside their band: {{ $value }}"
      - alert: HeadroomNoReading
        expr: headroom_assets{condition="no_reading"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Assets with no reading: {{ $value }}"
      - alert: HeadroomAlarmsOpen
        expr: headroom_alarms_open > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Alarms have been open on the desk for half an hour

  - name: headroom-markets
    rules:
      - alert: HeadroomUnderDelivery
        # Power in the wrong direction makes the ratio negative.
        expr: headroom_afrr_delivered_kw / (headroom_afrr_setpoint_kw != 0) < 0.9
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.pool }} delivers under 90% of its aFRR setpoint"
      - alert: HeadroomSlowReaction
        expr: histogram_quantile(0.99, sum by (le) (rate(headroom_reaction_seconds_bucket[10m]))) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of setpoints take more than a second to become commands
      - alert: HeadroomSlowPlans
        expr: sum(rate(headroom_solve_seconds_sum[10m])) / sum(rate(headroom_solve_seconds_count[10m])) > 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A plan takes over a second on average
      - alert: HeadroomFeedStale
        # The slowest feed is polled every two hours. The desk's own alarm knows each feed's pace.
        expr: headroom_feed_age_seconds > 6 * 3600
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.feed }} has given no data for six hours"

  - name: headroom-pipeline
    rules:
      - alert: HeadroomClockSilent
        expr: headroom_clock_age_seconds > 30
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The desk hears no clock, so the clock or Kafka is down
      - alert: HeadroomRoleDown
        # Each process is gone from the metrics once it dies, so a role that was there lately counts too.
        expr: max by (role) (max_over_time(headroom_role_up[1d])) unless max by (role) (headroom_role_up) == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No {{ $labels.role }} is running"
      - alert: HeadroomUnseen
        expr: absent(headroom_role_up)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Prometheus sees no Headroom process
      - alert: HeadroomLagging
        # A consumer that keeps up is near the end at some time in five minutes.
        expr: max by (group) (min_over_time(headroom_lag_records[5m])) > 5000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.group }} stays over 5,000 records behind"
      - alert: HeadroomNoCheckpoints
        # Also fires if there is no JobManager. Drop it where the jobs role runs, whose MiniCluster has no reporter.
        expr: absent(sum(increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job="headroom"}[3m])) > 0)
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: Flink completes no checkpoints, so nothing reaches the ledger
      - alert: HeadroomDeadLetters
        # A counter that is new has no increase yet.
        expr: >-
          sum by (stage) (increase(headroom_dead_letters_total[15m]) > 0
          or (headroom_dead_letters_total > 0 unless headroom_dead_letters_total offset 15m))
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stage }} has sent records to dead-letters"
      - alert: HeadroomFleetRefused
        expr: max(headroom_fleet_refused) == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: A changed fleet is refused. The last good one holds only until a restart
