# Read for --demo-people only. Everyone made from it is invented.
area_codes: [503, 541, 971, 458]
state: OR
residents: 200
staff:
  - {title: Warning Coordination Meteorologist, groups: [designated-officials]}
  - {title: State Duty Officer, groups: [designated-officials]}
towns:
  - {name: Astoria, latitude: 46.184, longitude: -123.83, meters: 600, weight: 2}
  - {name: Seaside, latitude: 45.993, longitude: -123.92, meters: 600, weight: 2}
  - {name: Tillamook, latitude: 45.456, longitude: -123.84, meters: 800, weight: 1}
  - {name: Lincoln City, latitude: 44.958, longitude: -124.01, meters: 600, weight: 2}
  - {name: Newport, latitude: 44.637, longitude: -124.05, meters: 700, weight: 2}
  - {name: Florence, latitude: 43.983, longitude: -124.1, meters: 800, weight: 2}
  - {name: Reedsport, latitude: 43.7, longitude: -124.11, meters: 600, weight: 1}
  - {name: Coos Bay, latitude: 43.367, longitude: -124.22, meters: 800, weight: 3}
  - {name: Brookings, latitude: 42.056, longitude: -124.285, meters: 600, weight: 1}
