# Read for --demo-people only. Everyone made from it is invented.
area_codes: [567, 937, 326, 740]
state: OH
residents: 200
staff:
  - {title: Committee Member, groups: [committee]}
  - {title: Committee Secretary, groups: [committee]}
towns:
  - {name: Lima, latitude: 40.742, longitude: -84.105, meters: 2000, weight: 4}
  - {name: Findlay, latitude: 41.044, longitude: -83.65, meters: 2000, weight: 4}
  - {name: Wapakoneta, latitude: 40.568, longitude: -84.194, meters: 1000, weight: 1}
  - {name: Kenton, latitude: 40.647, longitude: -83.61, meters: 1000, weight: 1}
  - {name: Celina, latitude: 40.555, longitude: -84.57, meters: 900, weight: 1}
  - {name: Paulding, latitude: 41.138, longitude: -84.58, meters: 700, weight: 1}
  - {name: Ottawa, latitude: 41.019, longitude: -84.047, meters: 800, weight: 1}
  - {name: Van Wert, latitude: 40.87, longitude: -84.584, meters: 1000, weight: 1}
