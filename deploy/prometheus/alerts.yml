# Example rules. Depths and open dead letters are the same on every node, hence max and not sum.
groups:
  - name: serai
    rules:
      - alert: SeraiDown
        expr: up{job="serai"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: SeraiNotReady
        expr: serai_ready == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is not ready. /health/ready on its admin port says why."
      - alert: SeraiDeadLetters
        expr: max by (channel) (serai_dead_letters_open) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Channel {{ $labels.channel }} has {{ $value }} dead letters. See: serai dead-letters list --groups"
      - alert: SeraiBreakerOpen
        expr: max by (channel) (serai_channel_breaker_open) == 1
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "The receiver of channel {{ $labels.channel }} is down. Its messages wait, and will flow by themselves."
      - alert: SeraiChannelStalled
        expr: >-
          max by (channel) (serai_channel_depth) > 0
          and sum by (channel) (rate(serai_channel_completed_total[5m])) == 0
          and max by (channel) (serai_channel_paused) == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Channel {{ $labels.channel }} holds {{ $value }} messages and completes none."
      - alert: SeraiChannelUnread
        expr: max by (channel) (serai_channel_unread) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Channel {{ $labels.channel }} holds {{ $value }} messages, and no route reads it. See: serai channels move"
      - alert: SeraiPayloadStoreForeign
        expr: serai_payload_store_foreign == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The payload store of {{ $labels.instance }} is not its installation's, and is not swept. Its log says why."
      - alert: SeraiChannelLeftPaused
        expr: max by (channel) (serai_channel_paused) == 1
        for: 2h
        labels: {severity: warning}
        annotations:
          summary: "Channel {{ $labels.channel }} is still paused."
      - alert: SeraiHistoryDropped
        expr: increase(serai_history_dropped_total[10m]) > 0
        labels: {severity: info}
        annotations:
          summary: "The ledger did not keep up with history on {{ $labels.instance }}. No message was affected."
      - alert: SeraiDiskFilling
        expr: disk_free_bytes{job="serai"} / disk_total_bytes{job="serai"} < 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The data folder's disk on {{ $labels.instance }} is over 90% full."
      - alert: SeraiCertificateExpiring
        expr: min by (role, name) (serai_as2_certificate_expiry) - time() < 30 * 86400
        labels: {severity: warning}
        annotations:
          summary: "The AS2 certificate of {{ $labels.role }} {{ $labels.name }} expires within 30 days."
