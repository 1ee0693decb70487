name: Oregon Tsunami Warning Network
time_zone: America/Los_Angeles
# Of the zones, only the coastal ones. ORZ001 and ORZ002 are retired; older alerts use them.
same_codes: ["041007", "041057", "041041", "041039", "041019", "041011", "041015"]
zone_codes: [ORC007, ORC011, ORC015, ORC019, ORC039, ORC041, ORC057, ORZ001, ORZ002, ORZ021,
  ORZ022, ORZ101, ORZ102, ORZ103]
fallback_group: designated-officials
approver_group: designated-officials
numbered_levels: true
