- slug: tsunami-warning
  name: Tsunami warning for the coast
  trigger: weather
  when: {event: Tsunami Warning}
  steps:
    - name: Draft the statement and page both warning points
      section: Activation Procedures for Officials
      action: bridge
      params:
        network: tsunami
        text: "A tsunami warning is in effect for the Oregon coast. {instruction} I repeat: a tsunami warning is in effect for the Oregon coast. Stay tuned for more information."
