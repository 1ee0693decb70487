"""An agency's plan as a folder of files: loading it and exporting it."""
