# What the composing form builds a message from. Each pair is English, then a model's Spanish,
# which avoids the accents that would more than double a text's segments.
# `usual` is the action that the form offers first. `words` are others that name the hazard.
hazards:
  gas-leak:
    name: [a gas leak, una fuga de gas]
    impact: [The gas could explode., El gas puede explotar.]
    usual: evacuate
    words: gas, propane
  chemical-release:
    name: [a chemical release, una fuga de sustancias peligrosas]
    impact: [The air may be dangerous to breathe., Respirar el aire puede ser peligroso.]
    usual: shelter
    words: chemical, hazmat, hazardous, chlorine, ammonia, spill, leak, fumes, toxic
  train-derailment:
    name: [a train derailment, un descarrilamiento de tren]
    impact: [Its cargo could burn or leak., Su carga puede arder o derramarse.]
    usual: evacuate
    words: derail
  wildfire:
    name: [a wildfire, un incendio forestal]
    impact: [It can spread fast and cut off roads., Puede avanzar muy pronto y cortar las salidas.]
    usual: evacuate
  fire:
    name: [a large fire, un gran incendio]
    impact: [Its smoke is dangerous to breathe., Respirar el humo es peligroso.]
    usual: evacuate
    words: fire, smoke
  explosion-risk:
    name: [a risk of explosion, un riesgo de estallido]
    impact: [A blast could throw glass and debris., Puede lanzar vidrios y escombros.]
    usual: evacuate
    words: explo, bomb, suspicious
  flooding:
    name: [flooding, inundaciones]
    impact: [Water is rising and may cut off roads., El agua sube y puede cortar las calles.]
    usual: high-ground
    words: flood, high water, surge
  dam-failure:
    name: [a dam or levee failure, una rotura de presa o dique]
    impact: ["Deep, fast water could arrive in minutes.", Una gran corriente puede llegar en minutos.]
    usual: high-ground
    words: dam, levee
  tsunami:
    name: [a tsunami, un tsunami]
    impact: [Dangerous waves may come for hours., Pueden llegar olas peligrosas durante horas.]
    usual: high-ground
  landslide:
    name: [a landslide, un deslizamiento de tierra]
    impact: [More ground could give way., Puede haber nuevos derrumbes.]
    usual: evacuate
    words: mudslide, debris flow, avalanche, sinkhole
  collapse:
    name: [a building collapse, un derrumbe de edificio]
    impact: [More of it could fall., Pueden caer otras partes.]
    usual: avoid
    words: collapse, earthquake
  tornado:
    name: [a tornado, un tornado]
    impact: [Flying debris can kill., Los escombros que lanza pueden matar.]
    usual: take-cover
  severe-storm:
    name: [a severe storm, una tormenta severa]
    impact: [Wind can bring down trees and power lines., El viento puede derribar ramas y cables.]
    usual: take-cover
    words: storm, hurricane, hail, wind, blizzard, ice, snow, heat, lightning
  dangerous-person:
    name: [a dangerous person, una persona peligrosa]
    impact: [Police are searching for them., Los agentes la buscan.]
    usual: lock-doors
    words: police, suspect, armed, escaped
  shooting:
    name: [an active shooter, un tirador activo]
    impact: [Your life may be in danger., Su vida puede correr peligro.]
    usual: lock-doors
    words: shoot, gunman, shots
  radiation:
    name: [a radiation release, una fuga radiactiva]
    impact: [Being outdoors may harm you., Estar afuera puede hacerle daño.]
    usual: shelter
    words: radiation, radioactive, nuclear
  unsafe-water:
    name: [unsafe tap water, agua de la llave no potable]
    impact: [It could make you sick., Puede causar enfermedades.]
    usual: boil-water
    words: water main, tap water, boil, contaminat
  power-lines:
    name: [downed power lines, cables de luz en el suelo]
    impact: [They can kill at a touch., Tocarlos puede matar.]
    usual: avoid
    words: power line, outage, missing

# Each has its name on the form, the order itself, and what follows.
actions:
  evacuate:
    name: Evacuate now
    order: [EVACUATE NOW, SALGA DE LA ZONA AHORA]
    more: [Take medicines and pets., Lleve sus medicinas y mascotas.]
  be-set:
    name: Be set to leave
    order: [BE SET TO LEAVE AT ONCE, TENGA TODO LISTO PARA SALIR]
    more: ["If you need extra time, leave now.", "Si necesita tiempo adicional, salga ya."]
  be-ready:
    name: Get ready, in case
    order: [GET READY TO LEAVE, HAGA PLANES PARA SALIR]
    more: ["Pack, and watch for our next message.", Empaque y espere nuestro siguiente aviso.]
  shelter:
    name: Shelter in place
    order: [GO INDOORS NOW, ENTRE A UN EDIFICIO AHORA]
    more:
      - Close doors and windows, and turn off heating and cooling.
      - Cierre puertas y ventanas, y apague ventiladores, calefactores y aire acondicionado.
  high-ground:
    name: Go to high ground
    order: [GO TO HIGH GROUND NOW, SUBA A UN LUGAR ALTO AHORA]
    more: [Never walk or drive through water., Nunca cruce el agua a pie ni en auto.]
  take-cover:
    name: Take cover
    order: [TAKE COVER NOW, BUSQUE REFUGIO AHORA]
    more:
      - Go to an inner room on the lowest floor.
      - Vaya a un cuarto interior de la planta baja o del subsuelo.
  lock-doors:
    name: Lock doors and stay in
    order: [GO INSIDE AND LOCK YOUR DOORS NOW, ENTRE Y CIERRE CON LLAVE AHORA]
    more: [Call 911 if you see anything., "Si ve algo, llame al 911."]
  avoid:
    name: Keep away
    order: [KEEP AWAY FROM THE SCENE, NO SE ACERQUE AL LUGAR]
    more: [Leave the roads clear for crews., Deje las calles libres para los equipos.]
  boil-water:
    name: Boil water
    order: [BOIL TAP WATER BEFORE YOU DRINK IT, HIERVA EL AGUA ANTES DE BEBERLA]
    more: ["Boil it for a minute, or use bottled water.", "Debe hervir un minuto, o use agua embotellada."]
