# Policy 1108.15.
- slug: tornado-warning
  name: Tornado warning for the city
  trigger: weather
  # Without imported city limits, `cities` is not known, and the supervisor is asked.
  when: {event: Tornado Warning, cities: Fort Smith}
  steps:
    - name: Sound the sirens
      section: III.A to F
      action: siren
      params: {repeat: [180, 600]}
      authority: official
      officials: {groups: [supervisors]}
      act_after: 60
    - name: Confirm from the field
      section: III.F.5
      action: task
      params: {script: "Once they sound, ask a patrol unit whether it hears them. Reassess with the supervisor after each cycle."}
    - name: Record it in CAD
      section: III.C and H
      action: task
      params: {script: 'Record each phase in CAD. If no supervisor answered, keep trying: open an "Unlisted" call on a Communications Supervisor''s call sign, note each attempt, and clear it "FO".'}
- slug: tornado-report
  name: Tornado reported
  trigger: incident
  when: {situation: tornado-report}
  steps:
    - name: Sound the sirens
      section: III.B, C and F
      action: siren
      params: {repeat: [180, 600], until: "{until}"}
      authority: official
      officials: {groups: [supervisors]}
      act_after: 60
    - name: Confirm from the field
      section: III.F.5
      action: task
      params: {script: "Once they sound, ask a patrol unit whether it hears them. Reassess with the supervisor after each cycle, and close the incident when the threat has passed."}
    - name: Record it in CAD
      section: III.C and H
      action: task
      params: {script: 'Record each phase in CAD. If no supervisor answered, keep trying: open an "Unlisted" call on a Communications Supervisor''s call sign, note each attempt, and clear it "FO".'}
- slug: siren-failure
  name: The sirens did not sound
  trigger: siren-failure
  steps:
    - name: Ask the State Police to sound them
      section: III.G
      action: task
      params: {call: state-police, script: "Ask for one cycle, by radio, phone or computer, and keep them informed. {summary}"}
    - name: Tell the supervisors
      section: III.G
      action: notify
      params: {to: {groups: [supervisors]}, text: "{summary} Make sure that the Communications Center has reached the State Police."}
- slug: siren-cancel-failure
  name: The sirens may still be sounding
  trigger: siren-cancel-failure
  steps:
    - name: Ask the State Police to silence them
      section: II.B
      action: task
      params: {call: state-police, script: "Ask them to send Cancel, and nothing else. {summary}"}
    - name: Tell the supervisors
      section: II.B
      action: notify
      params: {to: {groups: [supervisors]}, text: "{summary} Make sure that the Communications Center has reached the State Police."}
- slug: siren-tests
  name: Siren tests
  trigger: siren-test
  steps:
    - name: Sound the weekly test
      section: IV.A
      action: siren
      params: {signal: test}
      when: {test: weekly, weather: fair}
    - name: Sound the weekly test, if the weather is fair
      section: IV.A
      action: siren
      params: {signal: test}
      when: {test: weekly, weather: unknown}
      authority: dispatcher
    - name: Quarterly test with the State Police
      section: IV.A
      action: task
      when: {test: quarterly}
      params: {call: state-police, script: "Have the State Police sound the Tornado alert. Then sound the Tornado and Emergency alerts from here."}
    - name: Test from the backup center
      section: IV.A
      action: task
      when: {test: backup-center}
      params: {script: "Run today's test cycle from the backup center at 8400 South Zero too."}
