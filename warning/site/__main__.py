from warning.site.cli import main

main()
