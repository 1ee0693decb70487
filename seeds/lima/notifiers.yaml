# Attachment IV, by office. A notifier with no counties serves the whole area.
- slug: allecoem
  name: Allen County EMA Director
  code: ALLECOEM
  counties: ["039003"]
  address: P. O. Box 1243, 333 North Main Street
  city: Lima
  state: OH
  postal_code: "45802"
  groups: [notifiers]
  points:
    - voice: (419) 993-1404
- slug: allecoso
  name: Allen County Sheriff
  code: ALLECOSO
  counties: ["039003"]
  address: Justice Center, P. O. Box 1243
  city: Lima
  state: OH
  postal_code: "45802"
  groups: [notifiers]
  points:
    - voice: (419) 222-1844
- slug: auglcoem
  name: Auglaize County EMA Director
  code: AUGLCOEM
  counties: ["039011"]
  address: 201 Willipie Street, Suite G-8
  city: Wapakoneta
  state: OH
  postal_code: "45895"
  groups: [notifiers]
  points:
    - voice: (419) 738-9637
- slug: auglcoso
  name: Auglaize County Sheriff
  code: AUGLCOSO
  counties: ["039011"]
  address: 1051 Dearbaugh Ave., P.O. Box 26
  city: Wapakoneta
  state: OH
  postal_code: "45895"
  groups: [notifiers]
  points:
    - voice: (419) 738-2147
- slug: hanccoem
  name: Hancock County EMA Director
  code: HANCCOEM
  counties: ["039063"]
  address: 604 Lima Avenue
  city: Findlay
  state: OH
  postal_code: "45840"
  groups: [notifiers]
  points:
    - voice: (419) 424-7092
- slug: hanccoso
  name: Hancock County Sheriff
  code: HANCCOSO
  counties: ["039063"]
  address: 200 West Crawford Street
  city: Findlay
  state: OH
  postal_code: "45840"
  groups: [notifiers]
  points:
    - voice: (419) 424-7097
- slug: hardcoem
  name: Hardin County EMA Director
  code: HARDCOEM
  counties: ["039065"]
  address: 1 Courthouse Square
  city: Kenton
  state: OH
  postal_code: "43326"
  groups: [notifiers]
  points:
    - voice: (419) 674-2297
- slug: hardcoso
  name: Hardin County Sheriff
  code: HARDCOSO
  counties: ["039065"]
  address: 125 East Carroll Street
  city: Kenton
  state: OH
  postal_code: "43326"
  groups: [notifiers]
  points:
    - voice: (419) 673-1268
- slug: merccoem
  name: Mercer County EMA Director
  code: MERCCOEM
  counties: ["039107"]
  address: 214 West Livingston Street
  city: Celina
  state: OH
  postal_code: "45822"
  groups: [notifiers]
  points:
    - voice: (419) 586-6468
- slug: merccoso
  name: Mercer County Sheriff
  code: MERCCOSO
  counties: ["039107"]
  address: 125 West Livingston Street
  city: Celina
  state: OH
  postal_code: "45822"
  groups: [notifiers]
  points:
    - voice: (419) 586-7724
- slug: paulcoem
  name: Paulding County EMA Director
  code: PAULCOEM
  counties: ["039125"]
  address: 102 South Williams Street
  city: Paulding
  state: OH
  postal_code: "45879"
  groups: [notifiers]
  points:
    - voice: (419) 399-3500
- slug: paulcoso
  name: Paulding County Sheriff
  code: PAULCOSO
  counties: ["039125"]
  address: 112 South Williams Street
  city: Paulding
  state: OH
  postal_code: "45879"
  groups: [notifiers]
  points:
    - voice: (419) 339-3791
- slug: putncoem
  name: Putnam County EMA Director
  code: PUTNCOEM
  counties: ["039137"]
  address: P. O. Box 370, 117 Dr. Thatye Drive
  city: Ottawa
  state: OH
  postal_code: 45875-0370
  groups: [notifiers]
  points:
    - voice: (419) 538-7315
- slug: putncoso
  name: Putnam County Sheriff
  code: PUTNCOSO
  counties: ["039137"]
  address: 331 East Main Street
  city: Ottawa
  state: OH
  postal_code: "45875"
  groups: [notifiers]
  points:
    - voice: (419) 523-3208
- slug: vanwcoem
  name: Van Wert County EMA Director
  code: VANWCOEM
  counties: ["039161"]
  address: 1220 Lincoln Highway, P.O. Box 602
  city: Van Wert
  state: OH
  postal_code: "45891"
  groups: [notifiers]
  points:
    - voice: (419) 238-1300
- slug: vanwcoso
  name: Van Wert County Sheriff
  code: VANWCOSO
  counties: ["039161"]
  address: 113 North Market Street
  city: Van Wert
  state: OH
  postal_code: "45891"
  groups: [notifiers]
  points:
    - voice: (419) 238-3866
- slug: ohiostem
  name: Ohio Emergency Management Agency
  code: OHIOSTEM
  address: 2855 West Dublin Granville Road
  city: Columbus
  state: OH
  postal_code: 43235-2206
  groups: [notifiers]
  points:
    - voice: (614) 889-7150
- slug: nws-kiln
  name: NWS Wilmington
  code: NWS/KILN
  originator: WXR
  address: 1901 South State Route 134
  city: Wilmington
  state: OH
  postal_code: "45177"
  groups: [notifiers]
  points:
    - voice: (937) 383-0228
      extension: "222"
- slug: nws-kcle
  name: NWS Cleveland
  code: NWS/KCLE
  originator: WXR
  address: Cleveland-Hopkins International Airport, Federal Facilities Building
  city: Cleveland
  state: OH
  postal_code: "44135"
  groups: [notifiers]
  points:
    - voice: (216) 265-2382
