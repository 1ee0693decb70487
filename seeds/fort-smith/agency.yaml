name: Fort Smith Police Department
time_zone: America/Chicago
# Only the city counts, but alerts name the county. ARZ029 is retired; older alerts use it.
same_codes: ["005131"]
zone_codes: [ARC131, ARZ029, ARZ129, ARZ229]
fallback_group: supervisors
approver_group: supervisors
