name: Kenton County Emergency Management
time_zone: America/New_York
same_codes: ["021117"]
zone_codes: [KYC117, KYZ092]
fallback_group: directors
# A call-out to more than one city needs KCHSEM's approval.
approve_multi_city: true
approver_group: em-staff
