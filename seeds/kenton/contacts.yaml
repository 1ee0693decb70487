# People are listed by office. A published number stays unconfirmed until an admin confirms it.
# The plan names no officials or commanders, so each has an office here to be filled in.
# The cities are the Census Bureau's for the county.
- external_id: kchsem-director
  name: KCHSEM Director
  groups: [em-staff, directors]
- external_id: kcecc-director
  name: KCECC Director
  groups: [directors, command-staff]
- external_id: kcecc-supervisor
  name: KCECC Shift Supervisor
  groups: [supervisors]
- external_id: law-enforcement-command
  name: Law Enforcement Command
  groups: [command-staff]
- external_id: fire-command
  name: Fire Command
  groups: [command-staff]
- external_id: ems-command
  name: EMS Command
  groups: [command-staff]
- external_id: kyem-duty-officer
  name: KYEM 24-hour Duty Officer
  kind: partner
  organization: Kentucky Division of Emergency Management
  groups: [state-desk]
  points:
    - voice: 1-800-255-2587
  notes: Takes EAS requests and reports of long road closures.
- external_id: nws-wilmington
  name: NWS Wilmington
  kind: partner
  organization: National Weather Service
  groups: [nws]
  points:
    - voice: 1-800-899-2748
    - voice: (937) 383-0031
  notes: Takes severe weather reports.
- external_id: county-official
  name: Kenton County Official
  groups: [officials, officials-county]
- external_id: bromley-official
  name: Bromley City Official
  groups: [officials, officials-bromley]
- external_id: covington-official
  name: Covington City Official
  groups: [officials, officials-covington]
- external_id: crescent-springs-official
  name: Crescent Springs City Official
  groups: [officials, officials-crescent-springs]
- external_id: crestview-hills-official
  name: Crestview Hills City Official
  groups: [officials, officials-crestview-hills]
- external_id: edgewood-official
  name: Edgewood City Official
  groups: [officials, officials-edgewood]
- external_id: elsmere-official
  name: Elsmere City Official
  groups: [officials, officials-elsmere]
- external_id: erlanger-official
  name: Erlanger City Official
  groups: [officials, officials-erlanger]
- external_id: fairview-official
  name: Fairview City Official
  groups: [officials, officials-fairview]
- external_id: fort-mitchell-official
  name: Fort Mitchell City Official
  groups: [officials, officials-fort-mitchell]
- external_id: fort-wright-official
  name: Fort Wright City Official
  groups: [officials, officials-fort-wright]
- external_id: independence-official
  name: Independence City Official
  groups: [officials, officials-independence]
- external_id: kenton-vale-official
  name: Kenton Vale City Official
  groups: [officials, officials-kenton-vale]
- external_id: lakeside-park-official
  name: Lakeside Park City Official
  groups: [officials, officials-lakeside-park]
- external_id: ludlow-official
  name: Ludlow City Official
  groups: [officials, officials-ludlow]
- external_id: park-hills-official
  name: Park Hills City Official
  groups: [officials, officials-park-hills]
- external_id: ryland-heights-official
  name: Ryland Heights City Official
  groups: [officials, officials-ryland-heights]
- external_id: taylor-mill-official
  name: Taylor Mill City Official
  groups: [officials, officials-taylor-mill]
- external_id: villa-hills-official
  name: Villa Hills City Official
  groups: [officials, officials-villa-hills]
