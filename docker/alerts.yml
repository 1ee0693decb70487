# Prometheus alerting rules. Send them by some way other than Warning Point itself.
groups:
  - name: warningpoint
    rules:
      - alert: WarningPointDown
        expr: absent(warningpoint_alive) or warningpoint_alive == 0
        for: 1m
      - alert: AlarmStanding
        expr: warningpoint_alarms_standing > 0
      - alert: ProviderFailing
        expr: warningpoint_provider_failures >= 3
        for: 2m
      - alert: WeatherFeedSilent
        expr: warningpoint_feed_age_seconds > 300
      - alert: BackupLate
        expr: absent(warningpoint_backup_age_seconds) or warningpoint_backup_age_seconds > 26 * 3600
        for: 1h
