- slug: nws-portland
  name: National Weather Service, Portland
  city: Portland
  state: OR
  network: tsunami
  groups: [warning-points]
- slug: oem-salem
  name: Oregon Emergency Management Division
  address: State Capitol
  city: Salem
  state: OR
  network: tsunami
  groups: [warning-points]
