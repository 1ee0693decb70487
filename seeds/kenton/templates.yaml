# The plan lists these uses of a call-out. The wording is ours, and the Spanish is a model's
# translation: have both checked before you rely on them.
- slug: shelter-in-place
  name: "Hazardous materials: shelter in place"
  text: Chemical release near {location}. Go indoors now. Close doors and windows, and turn off heating and cooling. Stay inside until we say it is safe.
  translations:
    es: Fuga de químicos cerca de {location}. Entre a un edificio ya. Cierre puertas y ventanas, y apague la calefacción y el aire. No salga hasta nuevo aviso.
- slug: evacuate
  name: Evacuation
  text: Evacuate now because of {hazard}. Leave the area around {location} and go to {shelter}. Take medicines and pets.
  translations:
    es: Evacúe ya por {hazard}. Salga de la zona de {location} y vaya a {shelter}. Lleve sus medicinas y mascotas.
- slug: missing-person
  name: Missing person
  text: "Missing person last seen near {location}: {description}. Watch for them now, and call 911 if you see them."
  translations:
    es: "Persona desaparecida, vista cerca de {location}: {description}. Esté atento desde ahora, y llame al 911 si la ve."
- slug: dangerous-person
  name: Dangerous person nearby
  text: Police are searching for a dangerous person near {location}. Go inside now, lock your doors, and stay in until we say it is safe. Call 911 if you see anything.
  translations:
    es: La policía busca a una persona peligrosa cerca de {location}. Entre ya, cierre con llave y no salga hasta nuevo aviso. Si ve algo, llame al 911.
