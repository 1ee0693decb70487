# People are listed by office. The policy publishes no phone numbers.
- external_id: communications-supervisor
  name: Communications Center Supervisor
  groups: [supervisors]
- external_id: sworn-supervisor
  name: Sworn Supervisor on Duty
  groups: [supervisors]
- external_id: state-police
  name: Arkansas State Police Headquarters, Fort Smith
  kind: partner
  organization: Arkansas State Police
  groups: [state-police]
