from directory.spreadsheets.commands import ImportCommand


class Command(ImportCommand):
    subject = "facilities"
