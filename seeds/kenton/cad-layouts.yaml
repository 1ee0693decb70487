# The address comes in five pieces. The second five are a crossing street.
- name: KCECC
  pattern: "{nature} ;{place} ;{address} ;{address} ;{address} ;{address} ;{address} ;{} ;{city} ;{} ;{number} ;{text} ;{address} ;{address} ;{address} ;{address} ;{address} ;{} ;{}"
