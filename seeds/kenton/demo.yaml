# Read for --demo-people only. Everyone made from it is invented.
area_codes: [270, 364, 502, 606, 283]
state: KY
residents: 300
staff:
  - {title: Deputy Director, groups: [em-staff], on_call: [kchsem]}
  - {title: Operations Officer, groups: [em-staff], on_call: [kchsem]}
  - {title: Planning Officer, groups: [em-staff], on_call: [kchsem]}
  - {title: Hazmat Coordinator, groups: [em-staff], on_call: [kchsem]}
  - {title: Shift Supervisor, groups: [supervisors]}
  - {title: County Commissioner, groups: [officials, officials-county]}
  - {title: Mayor of Covington, groups: [officials, officials-covington]}
  - {title: Mayor of Erlanger, groups: [officials, officials-erlanger]}
  - {title: Mayor of Independence, groups: [officials, officials-independence]}
  - {title: Fire Chief, groups: [command-staff]}
  - {title: Police Chief, groups: [command-staff]}
towns:
  - {name: Covington, latitude: 39.075, longitude: -84.512, meters: 700, weight: 5}
  - {name: Covington, latitude: 39.0351, longitude: -84.5126, meters: 700, weight: 3}
  - {name: Independence, latitude: 38.9574, longitude: -84.5474, meters: 2000, weight: 6}
  - {name: Erlanger, latitude: 39.018, longitude: -84.595, meters: 600, weight: 4}
  - {name: Edgewood, latitude: 39.0087, longitude: -84.5599, meters: 800, weight: 2}
  - {name: Elsmere, latitude: 38.9937, longitude: -84.6019, meters: 600, weight: 2}
  - {name: Fort Mitchell, latitude: 39.0455, longitude: -84.5562, meters: 600, weight: 2}
  - {name: Fort Wright, latitude: 39.0458, longitude: -84.5361, meters: 600, weight: 2}
  - {name: Villa Hills, latitude: 39.0655, longitude: -84.598, meters: 700, weight: 2}
  - {name: Taylor Mill, latitude: 39.0088, longitude: -84.4995, meters: 700, weight: 2}
  - {name: Ludlow, latitude: 39.0887, longitude: -84.5485, meters: 400, weight: 1}
  - {name: Morning View, latitude: 38.835, longitude: -84.48, meters: 2000, weight: 1}
