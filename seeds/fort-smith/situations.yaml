- slug: tornado-report
  name: Tornado in or approaching the city
  response: other
  guidance: From an officer, the NWS by phone or teletype, state emergency management, a spotter, an amateur operator or a broadcast.
