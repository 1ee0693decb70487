"""The web server: a lean path for call-outs' receipts, and Django on threads for the rest."""
