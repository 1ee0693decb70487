from directory.spreadsheets.commands import ExportCommand


class Command(ExportCommand):
    subject = "contacts"
