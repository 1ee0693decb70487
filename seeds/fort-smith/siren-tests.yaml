# The policy does not say which Wednesdays take the quarterly and backup-center tests; we chose these.
- {slug: weekly, name: Weekly siren test, weekday: 3, at: "12:00", postpone: true}
- {slug: quarterly, name: Quarterly test with the State Police, weekday: 3, week: 1, months: [1, 4, 7, 10], at: "12:00", postpone: true}
- {slug: backup-center, name: Test from the backup center, weekday: 3, week: 2, months: [4, 10], at: "12:00", postpone: true}
