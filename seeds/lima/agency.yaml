name: Lima Ohio EAS Operational Area
time_zone: America/New_York
same_codes: ["039003", "039011", "039063", "039065", "039107", "039125", "039137", "039161"]
zone_codes: [OHC003, OHC011, OHC063, OHC065, OHC107, OHC125, OHC137, OHC161, OHZ015, OHZ016,
  OHZ017, OHZ024, OHZ025, OHZ026, OHZ034, OHZ035]
fallback_group: committee
