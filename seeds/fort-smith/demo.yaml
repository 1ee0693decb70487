# Read for --demo-people only. Everyone made from it is invented.
area_codes: [479, 501, 870]
state: AR
residents: 200
staff:
  - {title: Patrol Sergeant, groups: [supervisors], on_call: [supervisors]}
  - {title: Patrol Lieutenant, groups: [supervisors], on_call: [supervisors]}
  - {title: Dispatch Supervisor, groups: [supervisors], on_call: [supervisors]}
  - {title: Telecommunicator, groups: [telecommunicators]}
  - {title: Patrol Officer, groups: [patrol]}
towns:
  - {name: Fort Smith, latitude: 35.3493, longitude: -94.3809, meters: 2500, weight: 3}
  - {name: Fort Smith, latitude: 35.385, longitude: -94.4, meters: 1500, weight: 2}
