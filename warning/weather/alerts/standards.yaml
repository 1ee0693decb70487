# For each event: its name in Spanish, then the protective action in English and in Spanish.
# An action's first sentence opens the message, so it is short. The Spanish is a model's translation.

# Storms
Tornado Warning:
  - Aviso de tornado
  - &tornado Take cover now. Go to a basement or an interior room on the lowest floor, away from windows.
  - &tornado_es Refúgiese ya. Vaya al sótano o a un cuarto interior del piso más bajo, lejos de ventanas.
Tornado Watch:
  - Vigilancia de tornado
  - &be_ready Be ready to take cover. Know where you will shelter, and keep your phone on.
  - &be_ready_es Prepárese para refugiarse. Sepa adónde irá y mantenga su teléfono encendido.
Severe Thunderstorm Warning:
  - Aviso de tormenta severa
  - &storm Go indoors now. Stay in an interior room, away from windows.
  - &storm_es Entre a un edificio ya. Quédese en un cuarto interior, lejos de ventanas.
Severe Thunderstorm Watch: [Vigilancia de tormenta severa, *be_ready, *be_ready_es]
Severe Weather Statement: [Boletín de tiempo severo, *storm, *storm_es]
Extreme Wind Warning: [Aviso de viento extremo, *tornado, *tornado_es]
Special Weather Statement:
  - Boletín especial del tiempo
  - &stay_alert Stay alert. Check the forecast before you go out.
  - &stay_alert_es Manténgase alerta. Consulte el pronóstico antes de salir.
Hazardous Weather Outlook: [Perspectiva de tiempo peligroso, *stay_alert, *stay_alert_es]
Short Term Forecast: [Pronóstico a corto plazo, *stay_alert, *stay_alert_es]

# Floods
Flash Flood Warning:
  - Aviso de inundación repentina
  - &flash Move to higher ground now. Do not walk or drive through flood water.
  - &flash_es Vaya a terreno alto ya. No camine ni maneje por zonas inundadas.
Flash Flood Statement: [Boletín de inundación repentina, *flash, *flash_es]
Flash Flood Watch:
  - Vigilancia de inundación repentina
  - &flood_watch Be ready to move to higher ground. Never drive through flood water.
  - &flood_watch_es Prepárese para ir a terreno alto. Nunca maneje por zonas inundadas.
Flood Watch: [Vigilancia de inundación, *flood_watch, *flood_watch_es]
Flood Warning:
  - Aviso de inundación
  - &flood Stay out of flood water. Never drive on a flooded road. Move to higher ground if water nears you.
  - &flood_es Evite las zonas inundadas. Nunca maneje por calles inundadas. Vaya a terreno alto si el agua se acerca.
Flood Statement: [Boletín de inundación, *flood, *flood_es]
Flood Advisory:
  - Advertencia de inundación
  - &minor_flood Avoid flooded roads. Turn around, and keep children away from the water.
  - &minor_flood_es Evite las calles inundadas. Dé la vuelta y aleje a los niños del agua.
Arroyo And Small Stream Flood Advisory: [Advertencia de inundación de arroyos, *minor_flood, *minor_flood_es]
Small Stream Flood Advisory: [Advertencia de inundación de arroyos, *minor_flood, *minor_flood_es]
Urban And Small Stream Flood Advisory: [Advertencia de inundación urbana, *minor_flood, *minor_flood_es]
Hydrologic Advisory: [Advertencia hidrológica, *minor_flood, *minor_flood_es]
Hydrologic Outlook: [Perspectiva hidrológica, *stay_alert, *stay_alert_es]
Coastal Flood Warning: [Aviso de inundación costera, *flood, *flood_es]
Coastal Flood Watch: [Vigilancia de inundación costera, *flood_watch, *flood_watch_es]
Coastal Flood Advisory: [Advertencia de inundación costera, *minor_flood, *minor_flood_es]
Coastal Flood Statement: [Boletín de inundación costera, *minor_flood, *minor_flood_es]
Lakeshore Flood Warning: [Aviso de inundación junto al lago, *flood, *flood_es]
Lakeshore Flood Watch: [Vigilancia de inundación junto al lago, *flood_watch, *flood_watch_es]
Lakeshore Flood Advisory: [Advertencia de inundación junto al lago, *minor_flood, *minor_flood_es]
Lakeshore Flood Statement: [Boletín de inundación junto al lago, *minor_flood, *minor_flood_es]

# Tropical storms
Hurricane Warning:
  - Aviso de huracán
  - &hurricane Leave now if you are told to. If you stay, shelter in a strong building, away from windows.
  - &hurricane_es Evacúe ya si se lo indican. Si se queda, refúgiese en un edificio fuerte, lejos de ventanas.
Hurricane Watch:
  - Vigilancia de huracán
  - &prepare Prepare now. Gather water, food and medicine, and be ready to leave if you are told to.
  - &prepare_es Prepárese ya. Reúna agua, comida y medicinas, y esté listo para evacuar.
Typhoon Warning: [Aviso de tifón, *hurricane, *hurricane_es]
Typhoon Watch: [Vigilancia de tifón, *prepare, *prepare_es]
Tropical Storm Warning:
  - Aviso de tormenta tropical
  - Shelter in a strong building. Bring in loose things, and stay off flooded roads.
  - Refúgiese en un edificio fuerte. Guarde los objetos sueltos y evite las calles inundadas.
Tropical Storm Watch: [Vigilancia de tormenta tropical, *prepare, *prepare_es]
Storm Surge Warning:
  - Aviso de marejada ciclónica
  - Leave low ground near the coast now. Follow evacuation orders, as rising water can cut off roads.
  - Salga ya de las zonas bajas de la costa. Siga las órdenes de evacuación antes de que suba el agua.
Storm Surge Watch: [Vigilancia de marejada ciclónica, *prepare, *prepare_es]
Hurricane Local Statement: [Boletín local de huracán, *prepare, *prepare_es]
Hurricane Statement: [Boletín de huracán, *prepare, *prepare_es]
Typhoon Local Statement: [Boletín local de tifón, *prepare, *prepare_es]
Tropical Storm Local Statement: [Boletín local de tormenta tropical, *prepare, *prepare_es]
Tropical Depression Local Statement: [Boletín local de depresión tropical, *prepare, *prepare_es]
Tropical Cyclone Local Statement: [Boletín local de ciclón tropical, *prepare, *prepare_es]
Tropical Cyclone Statement: [Boletín de ciclón tropical, *prepare, *prepare_es]

# Winter
Blizzard Warning:
  - Aviso de ventisca
  - Do not travel. Stay indoors, and stay in your vehicle if you are stranded.
  - No viaje. Quédese bajo techo, y si queda varado no salga del vehículo.
Winter Storm Warning:
  - Aviso de tormenta invernal
  - &winter Avoid travel. If you must drive, carry warm clothes, water and a flashlight.
  - &winter_es Evite viajar. Si debe manejar, lleve ropa de abrigo, agua y una linterna.
Lake Effect Snow Warning: [Aviso de nieve por efecto del lago, *winter, *winter_es]
Ice Storm Warning:
  - Aviso de tormenta de hielo
  - Stay off the roads. Prepare to lose power, and keep away from fallen lines.
  - No salga a las calles. Prepárese para apagones y aléjese de cables caídos.
Snow Squall Warning:
  - Aviso de turbonada de nieve
  - Delay travel. If you are driving, slow down, turn on your lights and take the next exit.
  - Posponga su viaje. Si va manejando, baje la velocidad, encienda las luces y tome la próxima salida.
Winter Storm Watch:
  - Vigilancia de tormenta invernal
  - &winter_watch Prepare now. Get food and medicine, and plan to stay off the roads.
  - &winter_watch_es Prepárese ya. Consiga comida y medicinas, y planee no salir a las calles.
Blizzard Watch: [Vigilancia de ventisca, *winter_watch, *winter_watch_es]
Lake Effect Snow Watch: [Vigilancia de nieve por efecto del lago, *winter_watch, *winter_watch_es]
Winter Weather Advisory:
  - Advertencia de tiempo invernal
  - &slippery Slow down on the roads. Leave extra room, and watch for ice.
  - &slippery_es Maneje despacio. Guarde más distancia y tenga cuidado con el hielo.
Lake Effect Snow Advisory: [Advertencia de nieve por efecto del lago, *slippery, *slippery_es]
Freezing Rain Advisory: [Advertencia de lluvia helada, *slippery, *slippery_es]
Freezing Fog Advisory: [Advertencia de niebla helada, *slippery, *slippery_es]
Flash Freeze Warning: [Aviso de congelación repentina, *slippery, *slippery_es]
Avalanche Warning:
  - Aviso de avalancha
  - &avalanche Stay off steep slopes. Avoid the backcountry, and the ground below slopes.
  - &avalanche_es Evite las laderas empinadas. No vaya a la montaña ni pase al pie de las laderas.
Avalanche Watch: [Vigilancia de avalancha, *avalanche, *avalanche_es]
Avalanche Advisory: [Advertencia de avalancha, *avalanche, *avalanche_es]

# Cold and heat
Extreme Cold Warning:
  - Aviso de frío extremo
  - &cold Stay indoors if you can. Cover all skin outside, and check on older neighbors.
  - &cold_es Quédese bajo techo si puede. Cúbrase bien al salir y llame a sus vecinos mayores.
Wind Chill Warning: [Aviso de sensación de frío extremo, *cold, *cold_es]
Extreme Cold Watch:
  - Vigilancia de frío extremo
  - &dress Dress for the cold. Limit your time outside, and bring pets in.
  - &dress_es Abríguese bien. Limite su tiempo afuera y meta a sus mascotas.
Wind Chill Watch: [Vigilancia de sensación de frío extremo, *dress, *dress_es]
Wind Chill Advisory: [Advertencia de sensación de frío, *dress, *dress_es]
Cold Weather Advisory: [Advertencia de frío, *dress, *dress_es]
Freeze Warning:
  - Aviso de helada
  - &freeze Protect pipes and plants. Bring pets indoors.
  - &freeze_es Proteja tuberías y plantas. Meta a sus mascotas.
Freeze Watch: [Vigilancia de helada, *freeze, *freeze_es]
Hard Freeze Warning: [Aviso de helada fuerte, *freeze, *freeze_es]
Hard Freeze Watch: [Vigilancia de helada fuerte, *freeze, *freeze_es]
Frost Advisory: [Advertencia de escarcha, Cover tender plants., Cubra las plantas delicadas.]
Extreme Heat Warning:
  - Aviso de calor extremo
  - &heat Stay somewhere cool. Drink water, check on neighbors, and never leave anyone in a car.
  - &heat_es Quédese en un lugar fresco. Tome agua, llame a sus vecinos y no deje a nadie en un auto.
Excessive Heat Warning: [Aviso de calor excesivo, *heat, *heat_es]
Heat Advisory: [Advertencia de calor, *heat, *heat_es]
Extreme Heat Watch:
  - Vigilancia de calor extremo
  - &heat_watch Plan for the heat. Find a cool place to go, and put off outdoor work.
  - &heat_watch_es Prepárese para el calor. Busque un lugar fresco y posponga el trabajo al aire libre.
Excessive Heat Watch: [Vigilancia de calor excesivo, *heat_watch, *heat_watch_es]

# Wind, dust, fog and air
High Wind Warning:
  - Aviso de vientos fuertes
  - Stay indoors. Keep away from windows, trees and fallen power lines.
  - Quédese bajo techo. Aléjese de ventanas, árboles y cables caídos.
High Wind Watch:
  - Vigilancia de vientos fuertes
  - &wind Secure loose things outdoors. Drive with care, above all in a tall vehicle.
  - &wind_es Asegure los objetos sueltos. Maneje con cuidado, sobre todo en vehículos altos.
Wind Advisory: [Advertencia de viento, *wind, *wind_es]
Dust Storm Warning:
  - Aviso de tormenta de polvo
  - &dust Do not drive into dust. Pull well off the road, stop, and turn off your lights.
  - &dust_es No maneje entre el polvo. Salga de la carretera, deténgase y apague las luces.
Blowing Dust Warning: [Aviso de polvo, *dust, *dust_es]
Blowing Dust Advisory: [Advertencia de polvo, *dust, *dust_es]
Dust Advisory: [Advertencia de polvo, *dust, *dust_es]
Dense Fog Advisory:
  - Advertencia de niebla densa
  - Slow down on the roads. Use low beams, and leave extra room.
  - Maneje despacio. Use las luces bajas y guarde más distancia.
Dense Smoke Advisory:
  - Advertencia de humo denso
  - &air Limit your time outdoors. Keep windows shut, above all if you have heart or lung trouble.
  - &air_es Limite su tiempo afuera. Cierre las ventanas, sobre todo si padece del corazón o los pulmones.
Air Quality Alert: [Alerta de calidad del aire, *air, *air_es]
Air Stagnation Advisory: [Advertencia de aire estancado, *air, *air_es]

# Fire
Fire Warning:
  - Aviso de incendio
  - Be ready to leave at once. Go if you are told to or feel unsafe, and do not drive into smoke.
  - Prepárese para salir ya. Váyase si se lo indican o si corre peligro, y no maneje entre el humo.
Red Flag Warning:
  - Aviso de bandera roja por peligro de incendio
  - &no_fires Do not burn anything outdoors. Avoid sparks, and call 911 if you see a fire.
  - &no_fires_es No queme nada al aire libre. Evite las chispas y llame al 911 si ve un incendio.
Fire Weather Watch: [Vigilancia por peligro de incendio, *no_fires, *no_fires_es]
Extreme Fire Danger: [Peligro extremo de incendio, *no_fires, *no_fires_es]
Rangeland Fire Danger: [Peligro de incendio de pastizales, *no_fires, *no_fires_es]

# The earth and the shore
Tsunami Warning:
  - Aviso de tsunami
  - Go to high ground or inland now. Move off the beach, and stay away until officials say that it is safe.
  - Vaya ya a terreno alto o tierra adentro. Salga de la playa y no regrese hasta que se lo indiquen.
Tsunami Advisory:
  - Advertencia de tsunami
  - Get out of the water and off the beach. Stay away from harbors, marinas and inlets.
  - Salga del agua y de la playa. Aléjese de puertos, marinas y ensenadas.
Tsunami Watch:
  - Vigilancia de tsunami
  - Be ready to go to high ground. Know your route, and keep your phone on.
  - Prepárese para ir a terreno alto. Sepa su ruta y mantenga su teléfono encendido.
Tsunami Information: [Información de tsunami, *stay_alert, *stay_alert_es]
Earthquake Warning:
  - Aviso de terremoto
  - Drop, cover and hold on. Expect aftershocks, and stay out of damaged buildings.
  - Agáchese, cúbrase y sujétese. Espere réplicas y no entre en edificios dañados.
Volcano Warning:
  - Aviso de volcán
  - Leave valleys and low ground near the volcano. Follow evacuation orders.
  - Salga de los valles y zonas bajas cerca del volcán. Siga las órdenes de evacuación.
Ashfall Warning:
  - Aviso de caída de ceniza
  - &ash Stay indoors. Shut windows, avoid driving, and wear a mask outside.
  - &ash_es Quédese bajo techo. Cierre las ventanas, evite manejar y use mascarilla afuera.
Ashfall Advisory: [Advertencia de caída de ceniza, *ash, *ash_es]
High Surf Warning:
  - Aviso de oleaje alto
  - &surf Stay out of the water. Keep off rocks and jetties, and well back from the waves.
  - &surf_es No entre al agua. Evite rocas y muelles, y aléjese de las olas.
High Surf Advisory: [Advertencia de oleaje alto, *surf, *surf_es]
Beach Hazards Statement: [Boletín de peligros en la playa, *surf, *surf_es]
Rip Current Statement:
  - Boletín de corrientes de resaca
  - Swim only near a lifeguard. If a current takes you, float, and swim along the shore.
  - Nade solo cerca de un salvavidas. Si la corriente lo arrastra, flote y nade paralelo a la orilla.

# On the water
Special Marine Warning:
  - Aviso marítimo especial
  - &harbor Get to safe harbor. Have everyone aboard wear a life jacket.
  - &harbor_es Vaya a puerto seguro. Todos a bordo deben usar chaleco salvavidas.
Gale Warning: [Aviso de vendaval, *harbor, *harbor_es]
Storm Warning: [Aviso de temporal, *harbor, *harbor_es]
Hurricane Force Wind Warning: [Aviso de vientos huracanados, *harbor, *harbor_es]
Hazardous Seas Warning: [Aviso de mar peligroso, *harbor, *harbor_es]
Heavy Freezing Spray Warning: [Aviso de fuerte rocío helado, *harbor, *harbor_es]
Small Craft Advisory:
  - Advertencia para embarcaciones pequeñas
  - &in_port Keep small boats in port. Check the marine forecast before you go out.
  - &in_port_es Deje en puerto las embarcaciones pequeñas. Consulte el pronóstico marítimo antes de salir.
Small Craft Advisory For Hazardous Seas: [Advertencia de mar peligroso, *in_port, *in_port_es]
Small Craft Advisory For Rough Bar: [Advertencia de barra agitada, *in_port, *in_port_es]
Small Craft Advisory For Winds: [Advertencia de viento en el mar, *in_port, *in_port_es]
Gale Watch: [Vigilancia de vendaval, *in_port, *in_port_es]
Storm Watch: [Vigilancia de temporal, *in_port, *in_port_es]
Hurricane Force Wind Watch: [Vigilancia de vientos huracanados, *in_port, *in_port_es]
Hazardous Seas Watch: [Vigilancia de mar peligroso, *in_port, *in_port_es]
Heavy Freezing Spray Watch: [Vigilancia de fuerte rocío helado, *in_port, *in_port_es]
Freezing Spray Advisory: [Advertencia de rocío helado, *in_port, *in_port_es]
Brisk Wind Advisory: [Advertencia de viento en el mar, *in_port, *in_port_es]
Lake Wind Advisory: [Advertencia de viento en el lago, *in_port, *in_port_es]
Low Water Advisory: [Advertencia de aguas bajas, *in_port, *in_port_es]
Marine Weather Statement: [Boletín marítimo, *in_port, *in_port_es]

# From civil authorities
Evacuation Immediate:
  - Evacuación inmediata
  - Leave now if you are in the area named. Take people, pets and medicine, and follow officials' directions.
  - Salga ya si está en la zona indicada. Lleve a su familia, mascotas y medicinas, y siga las indicaciones oficiales.
Shelter in Place Warning:
  - Aviso de refugiarse donde está
  - &shelter Go indoors now. Shut doors and windows, and turn off heating and air conditioning.
  - &shelter_es Entre a un edificio ya. Cierre puertas y ventanas, y apague la calefacción y el aire.
Hazardous Materials Warning:
  - Aviso de materiales peligrosos
  - &officials Follow officials' directions now. Stay away from the area, and do not go to look.
  - &officials_es Siga ya las indicaciones oficiales. Aléjese de la zona y no vaya a mirar.
Radiological Hazard Warning: [Aviso de peligro radiológico, *shelter, *shelter_es]
Nuclear Power Plant Warning: [Aviso de planta nuclear, *officials, *officials_es]
Civil Danger Warning: [Aviso de peligro civil, *officials, *officials_es]
Law Enforcement Warning: [Aviso de la policía, *officials, *officials_es]
Civil Emergency Message:
  - Mensaje de emergencia civil
  - &listen Follow officials' directions. Check local media for more.
  - &listen_es Siga las indicaciones oficiales. Consulte los medios locales.
Local Area Emergency: [Emergencia local, *listen, *listen_es]
National Emergency Message: [Mensaje de emergencia nacional, *listen, *listen_es]
Administrative Message: [Mensaje administrativo, *listen, *listen_es]
Network Message Notification: [Notificación de la red, *listen, *listen_es]
911 Telephone Outage Emergency:
  - Falla del servicio 911
  - &outage In an emergency, use the number given here. If you cannot, go to a fire or police station.
  - &outage_es En una emergencia, use el número indicado. Si no puede, vaya a los bomberos o a la policía.
911 Telephone Outage: [Falla del servicio 911, *outage, *outage_es]
Child Abduction Emergency:
  - Alerta AMBER por secuestro de un menor
  - &seen Call 911 if you see them.
  - &seen_es Llame al 911 si los ve.
Missing and Endangered Persons: [Alerta de persona desaparecida, *seen, *seen_es]
Blue Alert:
  - Alerta Azul
  - Call 911 if you see the suspect. Do not approach.
  - Llame al 911 si ve al sospechoso. No se acerque.
