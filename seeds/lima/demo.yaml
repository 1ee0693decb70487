# Read for --demo-people only. Everyone made from it is invented.
area_codes: [567, 937, 326, 740]
state: OH
residents: 200
staff:
  - {title: Committee Member, groups: [committee]}
  - {title: Committee Secretary, groups: [committee]}
towns:
  - {name: Lima, latitude: 40.742, longitude: -84.105, metres: 2000, weight: 4}
  - {name: Findlay, latitude: 41.044, longitude: -83.65, metres: 2000, weight: 4}
  - {name: Wapakoneta, latitude: 40.568, longitude: -84.194, metres: 1000, weight: 1}
  - {name: Kenton, latitude: 40.647, longitude: -83.61, metres: 1000, weight: 1}
  - {name: Celina, latitude: 40.555, longitude: -84.57, metres: 900, weight: 1}
  - {name: Paulding, latitude: 41.138, longitude: -84.58, metres: 700, weight: 1}
  - {name: Ottawa, latitude: 41.019, longitude: -84.047, metres: 800, weight: 1}
  - {name: Van Wert, latitude: 40.87, longitude: -84.584, metres: 1000, weight: 1}
