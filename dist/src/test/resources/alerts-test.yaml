# promtool test rules alerts-test.yaml
rule_files: [../../../../helm/headroom/files/alerts.yaml]
tests:
  - name: water
    interval: 1m
    input_series:
      - {series: 'headroom_assets{condition="outside_band"}', values: 0x4 2x20}
      - {series: 'headroom_assets{condition="no_reading"}', values: 0x4 1x20}
      - {series: 'headroom_assets{condition="sound"}', values: 9x25}
      - {series: 'headroom_alarms_open', values: 1x40}
    alert_rule_test:
      - {eval_time: 4m, alertname: HeadroomOutsideBand}
      - eval_time: 7m
        alertname: HeadroomOutsideBand
        exp_alerts:
          - exp_labels: {severity: critical, condition: outside_band}
            exp_annotations: {summary: "Assets outside their band: 2"}
      - {eval_time: 7m, alertname: HeadroomNoReading}
      - eval_time: 11m
        alertname: HeadroomNoReading
        exp_alerts:
          - exp_labels: {severity: warning, condition: no_reading}
            exp_annotations: {summary: "Assets with no reading: 1"}
      - {eval_time: 29m, alertname: HeadroomAlarmsOpen}
      - eval_time: 31m
        alertname: HeadroomAlarmsOpen
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Alarms have been open on the desk for half an hour"}

  - name: delivery counts in the direction that was asked, and only while it is asked
    interval: 1m
    input_series:
      - {series: 'headroom_afrr_setpoint_kw{pool="good"}', values: -1000+0x10}
      - {series: 'headroom_afrr_delivered_kw{pool="good"}', values: -990+0x10}
      - {series: 'headroom_afrr_setpoint_kw{pool="idle"}', values: 0+0x10}
      - {series: 'headroom_afrr_delivered_kw{pool="idle"}', values: -5+0x10}
      - {series: 'headroom_afrr_setpoint_kw{pool="short"}', values: -1000+0x10}
      - {series: 'headroom_afrr_delivered_kw{pool="short"}', values: -500+0x10}
      - {series: 'headroom_afrr_setpoint_kw{pool="wrong"}', values: 1000+0x10}
      - {series: 'headroom_afrr_delivered_kw{pool="wrong"}', values: -1000+0x10}
    alert_rule_test:
      - {eval_time: 4m, alertname: HeadroomUnderDelivery}
      - eval_time: 6m
        alertname: HeadroomUnderDelivery
        exp_alerts:
          - exp_labels: {severity: critical, pool: short}
            exp_annotations: {summary: "short delivers under 90% of its aFRR setpoint"}
          - exp_labels: {severity: critical, pool: wrong}
            exp_annotations: {summary: "wrong delivers under 90% of its aFRR setpoint"}

  - name: quick, and then slow
    interval: 1m
    input_series:
      - {series: 'headroom_reaction_seconds_bucket{le="1.0"}', values: 0+100x20 2090+90x30}
      - {series: 'headroom_reaction_seconds_bucket{le="5.0"}', values: 0+100x51}
      - {series: 'headroom_reaction_seconds_bucket{le="+Inf"}', values: 0+100x51}
      - {series: 'headroom_solve_seconds_count', values: 0+10x51}
      - {series: 'headroom_solve_seconds_sum', values: 0+1x20 70+50x30}
    alert_rule_test:
      - {eval_time: 20m, alertname: HeadroomSlowReaction}
      - {eval_time: 20m, alertname: HeadroomSlowPlans}
      - eval_time: 35m
        alertname: HeadroomSlowReaction
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Over 1% of setpoints take more than a second to become commands"}
      - eval_time: 45m
        alertname: HeadroomSlowPlans
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A plan takes over a second on average"}

  - name: a feed and the clock fall silent
    interval: 1m
    input_series:
      - {series: 'headroom_feed_age_seconds{feed="slow"}', values: 7200x20}
      - {series: 'headroom_feed_age_seconds{feed="dead"}', values: 21660+60x20}
      - {series: 'headroom_clock_age_seconds', values: 2x9 60+60x10}
    alert_rule_test:
      - eval_time: 16m
        alertname: HeadroomFeedStale
        exp_alerts:
          - exp_labels: {severity: warning, feed: dead}
            exp_annotations: {summary: "dead has given no data for six hours"}
      - {eval_time: 9m, alertname: HeadroomClockSilent}
      - eval_time: 12m
        alertname: HeadroomClockSilent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "The desk hears no clock, so the clock or Kafka is down"}

  - name: a role is down when its last process is
    interval: 1m
    input_series:
      - {series: 'headroom_role_up{role="worker",pod="0"}', values: 1x4 stale}
      - {series: 'headroom_role_up{role="worker",pod="1"}', values: 1x20}
      - {series: 'headroom_role_up{role="bridge"}', values: 1x4 stale}
      - {series: 'headroom_role_up{role="desk"}', values: 0x20}
    alert_rule_test:
      - {eval_time: 1m, alertname: HeadroomRoleDown}
      - eval_time: 10m
        alertname: HeadroomRoleDown
        exp_alerts:
          - exp_labels: {severity: critical, role: bridge}
            exp_annotations: {summary: "No bridge is running"}
          - exp_labels: {severity: critical, role: desk}
            exp_annotations: {summary: "No desk is running"}
      - {eval_time: 10m, alertname: HeadroomUnseen}
      - eval_time: 35m
        alertname: HeadroomUnseen
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Prometheus sees no Headroom process"}

  - name: a burst is not lag
    interval: 1m
    input_series:
      - {series: 'headroom_lag_records{group="headroom-planner"}', values: 0 9000 9000 0 9000 9000 0 9000 9000 0 9000}
      - {series: 'headroom_lag_records{group="headroom-trader"}', values: 6000+100x10}
    alert_rule_test:
      - eval_time: 10m
        alertname: HeadroomLagging
        exp_alerts:
          - exp_labels: {severity: warning, group: headroom-trader}
            exp_annotations: {summary: "headroom-trader stays over 5,000 records behind"}

  - name: checkpoints stop, and then the JobManager goes
    interval: 1m
    input_series:
      - {series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job="headroom"}', values: 0+15x10 150x10}
      - {series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job="other"}', values: 0+15x40}
    alert_rule_test:
      - {eval_time: 10m, alertname: HeadroomNoCheckpoints}
      - eval_time: 18m
        alertname: HeadroomNoCheckpoints
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Flink completes no checkpoints, so nothing reaches the ledger"}
      - eval_time: 40m
        alertname: HeadroomNoCheckpoints
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Flink completes no checkpoints, so nothing reaches the ledger"}

  - name: the first dead letter counts, and old ones do not
    interval: 1m
    input_series:
      - {series: 'headroom_dead_letters_total{stage="planner"}', values: _x20 1x40}
      - {series: 'headroom_dead_letters_total{stage="trader"}', values: 0x20 3x40}
    alert_rule_test:
      - {eval_time: 10m, alertname: HeadroomDeadLetters}
      - eval_time: 25m
        alertname: HeadroomDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning, stage: planner}
            exp_annotations: {summary: "planner has sent records to dead-letters"}
          - exp_labels: {severity: warning, stage: trader}
            exp_annotations: {summary: "trader has sent records to dead-letters"}
      - {eval_time: 50m, alertname: HeadroomDeadLetters}

  - name: a refused fleet is one alert
    interval: 1m
    input_series:
      - {series: 'headroom_fleet_refused{pod="0"}', values: 0x4 1x10}
      - {series: 'headroom_fleet_refused{pod="1"}', values: 0x4 1x10}
    alert_rule_test:
      - {eval_time: 4m, alertname: HeadroomFleetRefused}
      - eval_time: 8m
        alertname: HeadroomFleetRefused
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A changed fleet is refused. The last good one holds only until a restart"}
