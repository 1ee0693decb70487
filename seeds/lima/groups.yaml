- slug: notifiers
  name: Notifiers
  description: May originate EAS messages.
- slug: stations
  name: Participating stations and cable systems
- slug: local-primaries
  name: Local primary stations
- slug: committee
  name: Emergency Communications Committee
- slug: state-committee
  name: State Emergency Communications Committee
