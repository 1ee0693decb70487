from notifications.content.purposes import Purpose, register


@register
class TrialPage(Purpose):
    """`doctor`'s page concerns nobody but the operator who asked for it."""

    name = "trial"
    watched = outwaits_outages = False
    loud = False
    other_channels = False
    call_tries = 1
