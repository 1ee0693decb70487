"""The web server: a lean path for call-outs' callbacks, and Django on threads for the rest."""
