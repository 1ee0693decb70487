from notifications.content.purposes import Purpose, register
from warning.relay.network import PURPOSE


@register
class Relay(Purpose):
    name = PURPOSE
