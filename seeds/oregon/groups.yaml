- slug: designated-officials
  name: Designated officials
  description: May activate the network.
- slug: warning-points
  name: Warning points
- slug: stations
  name: Network stations
- slug: wire-services
  name: Wire services
  description: Get the text of each warning.
