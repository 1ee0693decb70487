# Section XIII: the monthly tests, of which March's and October's are statewide.
- {month: 1, daytime: true, station: LP-1, source: county}
- {month: 2, station: LP-2, source: station}
- month: 3
  daytime: true
  station: SP
  source: state
  notifier: ohiostem
  at: "09:50"
  notes: The tornado test, on the Wednesday of Severe Weather Awareness Week.
- {month: 4, station: LP-1, source: station}
- {month: 5, daytime: true, station: LP-2, source: county}
- {month: 6, station: LP-2, source: station}
- {month: 7, daytime: true, station: LP-1, source: county}
- {month: 8, station: LP-1, source: station}
- {month: 9, daytime: true, station: LP-2, source: county}
- {month: 10, station: SP, source: state, notifier: ohiostem, at: "04:50"}
- {month: 11, daytime: true, station: LP-1, source: either}
- {month: 12, station: LP-2, source: station}
