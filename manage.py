#!/usr/bin/env python
from warning.site.cli import main

if __name__ == "__main__":
    main()
