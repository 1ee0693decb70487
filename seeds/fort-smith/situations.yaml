- slug: tornado-report
  name: Tornado in or approaching the city
  response: other
  guidance: From an officer, the NWS by phone, teletype or NAWAS, state emergency management, a spotter, an amateur operator or a broadcast.
  questions: {until: Time at which the warning ends}
