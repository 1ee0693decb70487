# Attachment II, in its spelling, with Attachment VII's office numbers and mail addresses; fax
# numbers are left out. The plan does not print WIMT's and WKXA's 24-hour EAS lines: add them.
# Attachment III's coverage tables are unreadable in the scan, and are not loaded.
- slug: wljm-am
  name: WLJM-AM
  call_sign: WLJM
  service: am
  frequency: "940"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 331-1600
  notes: "Mail: 1301 North Cable Road, Lima, Ohio 45805-1407"
- slug: wert-am
  name: WERT-AM
  call_sign: WERT
  service: am
  frequency: "1220"
  city: Van Wert
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 238-1220
  notes: "Mail: 9070 Mendon Road, P. O. Box 487, Van Wert, Ohio 45891-0487"
- slug: wfin-am
  name: WFIN-AM
  call_sign: WFIN
  service: am
  frequency: "1330"
  city: Findlay
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 427-8085
  notes: "Mail: 551 Lake Cascades Parkway, Findlay, Ohio 45840-1388"
- slug: wima-am
  name: WIMA-AM
  call_sign: WIMA
  service: am
  frequency: "1150"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 223-2060
  notes: "Mail: 667 W. Market Street, Lima, Ohio 45801-4654"
- slug: wcsm-am
  name: WCSM-AM
  call_sign: WCSM
  service: am
  frequency: "1350"
  city: Celina
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 586-5134
  notes: "Mail: 6485 Meyer Road, P. O. Box 492, Celina, Ohio 45822-0492"
- slug: wcbv-fm
  name: WCBV-FM
  call_sign: WCBV
  service: fm
  frequency: "105.9"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 3180 West Elm Street, Lima, Ohio 45805"
- slug: wmlx-fm
  name: WMLX-FM
  call_sign: WMLX
  service: fm
  frequency: "103.3"
  city: St. Mary's
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 223-2060
  notes: "Mail: 667 W. Market Street, Lima, Ohio 45801-4654"
- slug: wlwd-fm
  name: WLWD-FM
  call_sign: WLWD
  service: fm
  frequency: "93.9"
  city: Columbus Grove
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 223-2060
  notes: "Mail: 667 W. Market Street, Lima, Ohio 45801-4654"
- slug: wzrx-fm
  name: WZRX-FM
  call_sign: WZRX
  service: fm
  frequency: "107.5"
  city: Fort Shawnee
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 223-2060
  notes: "Mail: 667 W. Market Street, Lima, Ohio 45801-4654"
- slug: wbwh-fm
  name: WBWH-FM
  call_sign: WBWH
  service: fm
  frequency: "99.3"
  city: Bluffton
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 280 West College, Suite 1, Bluffton, Ohio 45817-1196"
- slug: wdoh-fm
  name: WDOH-FM
  call_sign: WDOH
  service: fm
  frequency: "107.1"
  city: Delphos
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 692-3963
  notes: "Mail: 111 East Second Street, P. O. Box 100, Delphos, Ohio 45833-0100"
- slug: wbyr-fm
  name: WBYR-FM
  call_sign: WBYR
  service: fm
  frequency: "98.9"
  city: Van Wert
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 1005 Production Road, Fort Wayne, Indiana 46808"
- slug: wgle-fm
  name: WGLE-FM
  call_sign: WGLE
  service: fm
  frequency: "90.7"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 1270 South Detroit Avenue, Toledo, Ohio 43614"
- slug: wkxa-fm
  name: WKXA-FM
  call_sign: WKXA
  service: fm
  frequency: "100.5"
  city: Findlay
  state: OH
  designation: LP-2
  network: eas
  monitors: [wimt-fm]
  groups: [stations, local-primaries]
  points:
    - voice: (419) 427-8085
  notes: "Mail: 551 Lake Cascades Parkway, Findlay, Ohio 45840-1388"
- slug: wimt-fm
  name: WIMT-FM
  call_sign: WIMT
  service: fm
  frequency: "102.1"
  city: Lima
  state: OH
  designation: LP-1
  network: eas
  monitors: [wkxa-fm]
  groups: [stations, local-primaries]
  points:
    - voice: (419) 223-2060
  notes: "Mail: 667 W. Market Street, Lima, Ohio 45801-4654"
- slug: wktn-fm
  name: WKTN-FM
  call_sign: WKTN
  service: fm
  frequency: "95.3"
  city: Kenton
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 675-2355
  notes: "Mail: 112 North Detroit Street, P. O. Box 213, Kenton, Ohio 43326-1558"
- slug: wuzz-fm
  name: WUZZ-FM
  call_sign: WUZZ
  service: fm
  frequency: "104.9"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 331-1600
  notes: "Mail: 1301 North Cable Road, Lima, Ohio 45805-1407"
- slug: wbuk-fm
  name: WBUK-FM
  call_sign: WBUK
  service: fm
  frequency: "106.3"
  city: Ottawa
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 425-1077
  notes: "Mail: 1624 Tiffin Avenue, Findlay, Ohio 45840-6852"
- slug: wtgn-fm
  name: WTGN-FM
  call_sign: WTGN
  service: fm
  frequency: "97.7"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 227-2525
  notes: "Mail: 1600 Elida Road, Lima, Ohio 45805-1597"
- slug: wzoq-fm
  name: WZOQ-FM
  call_sign: WZOQ
  service: fm
  frequency: "92.1"
  city: Wapakoneta
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 331-1600
  notes: "Mail: 1301 North Cable Road, Lima, Ohio 45805-1407"
- slug: wlfc-fm
  name: WLFC-FM
  call_sign: WLFC
  service: fm
  frequency: "88.3"
  city: Findlay
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 1000 North Main Street, Findlay, Ohio 45840"
- slug: wonb-fm
  name: WONB-FM
  call_sign: WONB
  service: fm
  frequency: "94.9"
  city: Ada
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 772-1194
  notes: "Mail: Ohio Northern University, Freed Center, Ada, Ohio 45810"
- slug: wfgf-fm
  name: WFGF-FM
  call_sign: WFGF
  service: fm
  frequency: "93.1"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 331-1600
  notes: "Mail: 1301 North Cable Road, Lima, Ohio 45805-1407"
- slug: wksd-fm
  name: WKSD-FM
  call_sign: WKSD
  service: fm
  frequency: "99.7"
  city: Paulding
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: P. O. Box 487, Van Wert, Ohio 45891"
- slug: wcsm-fm
  name: WCSM-FM
  call_sign: WCSM
  service: fm
  frequency: "96.7"
  city: Celina
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 586-5134
  notes: "Mail: 6485 Meyer Road, P. O. Box 492, Celina, Ohio 45822-0492"
- slug: wkki-fm
  name: WKKI-FM
  call_sign: WKKI
  service: fm
  frequency: "94.3"
  city: Celina
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 586-7715
  notes: "Mail: 126 West Fayette Street, P. O. Box 322, Celina, Ohio 45822-0322"
- slug: wbcj-fm
  name: WBCJ-FM
  call_sign: WBCJ
  service: fm
  frequency: "88.1"
  city: Spencerville
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 1025 W. Rudisill Boulevard, Fort Wayne, Indiana 46807"
- slug: wysm-fm
  name: WYSM-FM
  call_sign: WYSM
  service: fm
  frequency: "89.3"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: 5115 Glendale Avenue, Toledo, Ohio 43614-1801"
- slug: wbie-fm
  name: WBIE-FM
  call_sign: WBIE
  service: fm
  frequency: "91.5"
  city: Delphos
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  notes: "Mail: P. O. Drawer 2440, Tupelo, Mississippi 38801"
- slug: wlmo-tv
  name: WLMO-TV
  call_sign: WLMO
  service: tv
  frequency: "65"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 224-8867
  notes: "Mail: 463 South Central Street, Lima, Ohio 45804"
- slug: wfnd-tv
  name: WFND-TV
  call_sign: WFND
  service: tv
  frequency: "22"
  city: Findlay
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
- slug: wlio-tv
  name: WLIO-TV
  call_sign: WLIO
  service: tv
  frequency: 35/8
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 228-8835
  notes: "Mail: 1424 Rice Avenue, P. O. Box 1689, Lima, Ohio 45802-1689"
- slug: wtlw-tv
  name: WTLW-TV
  call_sign: WTLW
  service: tv
  frequency: 44/47
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 331-4444
  notes: "Mail: 1844 Baty Road, Lima, Ohio 45807-1999"
- slug: wlqp-tv
  name: WLQP-TV
  call_sign: WLQP
  service: tv
  frequency: "18"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 224-8867
  notes: "Mail: 463 South Central Street, Lima, Ohio 45804"
- slug: wohl-tv
  name: WOHL-TV
  call_sign: WOHL
  service: tv
  frequency: "25"
  city: Lima
  state: OH
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 224-8867
  notes: "Mail: 463 South Central Street, Lima, Ohio 45804"
- slug: adelphia-cable-communications
  name: Adelphia Cable Communications
  service: cable
  address: 324 Paige Street
  city: Bryan
  state: OH
  postal_code: "43506"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 636-5636
- slug: br-cablevision
  name: B.R. Cablevision
  service: cable
  address: 140 Main Street, P. O. Box 180
  city: Benton Ridge
  state: OH
  postal_code: "45816"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 227-2266
- slug: comcast-cablevision
  name: Comcast Cablevision
  service: cable
  address: 720 Taylor Street
  city: Fort Wayne
  state: IN
  postal_code: "46802"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (219) 456-9000
- slug: kalida-telephone-company
  name: Kalida Telephone Company
  service: cable
  address: 121 East Main Street, P. O. Box 267
  city: Kalida
  state: OH
  postal_code: "45853"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 532-3218
- slug: nk-telco
  name: NK Telco
  service: cable
  address: 301 South West Street
  city: New Knoxville
  state: OH
  postal_code: "45871"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 753-5000
- slug: orwell-cable-television
  name: Orwell Cable Television
  service: cable
  address: 70 South Maple Street, P. O. Box 337
  city: Orwell
  state: OH
  postal_code: "44076"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (440) 437-6111
- slug: otec-communication-company
  name: OTEC Communication Company
  service: cable
  address: 245 West Third Street, P. O. Box 427
  city: Ottoville
  state: OH
  postal_code: "45876"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 453-3324
- slug: telephone-service-company
  name: Telephone Service Company
  service: cable
  address: 2 Willipie Street, P. O. Box 408
  city: Wapakoneta
  state: OH
  postal_code: "45895"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 739-2100
- slug: time-warner-cable
  name: Time Warner Cable
  service: cable
  address: 3100 Elida Road, P. O. Box 1177
  city: Lima
  state: OH
  postal_code: "45805"
  designation: PN
  network: eas
  monitors: [wimt-fm, wkxa-fm]
  groups: [stations]
  points:
    - voice: (419) 331-3333
    - voice: (419) 429-7474
  notes: The second number is its office at 205 Crystal Avenue, Findlay.
