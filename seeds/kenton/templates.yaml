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
  text: "Missing person last seen near {location}: {description}. If you see them, call 911."
  translations:
    es: "Persona desaparecida, vista cerca de {location}: {description}. Si la ve, llame al 911."
- slug: dangerous-person
  name: Dangerous person nearby
  text: Police are searching for a dangerous person near {location}. Stay inside and lock your doors. Call 911 if you see anything.
  translations:
    es: La policía busca a una persona peligrosa cerca de {location}. No salga y cierre con llave. Si ve algo, llame al 911.
