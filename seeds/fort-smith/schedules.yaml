- slug: supervisors
  name: Supervisor on duty
