"""Each module is a story, played by its `play(stage)`, which raises WentWrong if it does.

Its `AGENCY` is where the demo's user lands on signing in.

A module may also have `routes()`, giving aiohttp routes to add to the sandbox, and
`prepare(sandbox)`, which adds to the demo's data whether or not the story is played.
"""
