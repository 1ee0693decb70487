# Alerts and Warning Procedures, Appendix 2. Taylor Farms' number is as published.
- slug: charter-spectrum
  name: Charter Spectrum
  address: 100 Barnwood Dr.
  city: Edgewood
  state: KY
  postal_code: "41017"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 513-386-5919
- slug: bluegrass-quality-meats
  name: Bluegrass Quality Meats
  address: 2645 Commerce Drive
  city: Erlanger
  state: KY
  postal_code: "41018"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-394-0689
- slug: gliers-meats
  name: Gliers Meats
  address: 533 Goetta Place
  city: Covington
  state: KY
  postal_code: "41011"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-291-1800
- slug: taylor-farms
  name: Taylor Farms
  address: 3776 Lake Park Dr.
  city: Covington
  state: KY
  postal_code: "41015"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-5678-3125
- slug: cincinnati-bell-lakeside-park
  name: Cincinnati Bell
  address: 2611 Dixie Hwy.
  city: Lakeside Park
  state: KY
  postal_code: "41017"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 513-566-4581
- slug: cincinnati-bell-independence
  name: Cincinnati Bell
  address: 5339 Madison PK.
  city: Independence
  state: KY
  postal_code: "41051"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 513-566-4581
- slug: cincinnati-bell-covington
  name: Cincinnati Bell
  address: 111 E. 11th Street
  city: Covington
  state: KY
  postal_code: "41011"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 513-566-4581
- slug: white-castle
  name: White Castle
  address: 2009 Rolling Hills Dr.
  city: Covington
  state: KY
  postal_code: "41015"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-341-4600
- slug: camco-chemical
  name: Camco Chemical
  address: 8150 Holton Dr.
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-727-3200
- slug: united-dairy-farmers
  name: United Dairy Farmers
  address: 2825 Crescent Springs Rd
  city: Erlanger
  state: KY
  postal_code: "41018"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 513-396-8700
- slug: iofina
  name: Iofina
  address: 1025 Mary Laidley Dr.
  city: Covington
  state: KY
  postal_code: "41017"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-356-8000
- slug: highway-transport
  name: Highway Transport
  address: 7800 Foundation Dr.
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-727-2855
- slug: signode
  name: Signode
  address: 7080 Industrial Rd.
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-727-7427
- slug: mubea
  name: Mubea
  address: 6800 Industrial Road
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 513-239-9102
- slug: progress-rail
  name: Progress Rail
  address: 8587 Railroad Drive
  city: Covington
  state: KY
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-291-5564
- slug: ao-smith
  name: AO Smith
  address: 8160 Holton Drive
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-727-3500
- slug: firestone-building-products
  name: Firestone Building Products
  address: 8170 Holton Drive
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-655-3753
- slug: wild-flavors
  name: Wild Flavors
  address: 1261 Pacific Ave.
  city: Erlanger
  state: KY
  postal_code: "41018"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-283-4070
- slug: loreal-usa
  name: Loreal USA
  address: 7080 Buffington Road
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-727-5350
- slug: regal-beloit
  name: Regal Beloit
  address: 7120 New Buffington Rd.
  city: Florence
  state: KY
  postal_code: "41042"
  ehs: true
  groups: [ehs-facilities]
  points:
    - voice: 859-727-5268
