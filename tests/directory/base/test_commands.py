import io

from directory.base import commands


def test_a_report_prints_on_a_terminal_that_has_only_ascii(monkeypatch):
    class Report(commands.Command):
        requires_system_checks = []

        def handle(self, *args, **options):
            self.stdout.write("Added “Peña – 🌴”.")

    monkeypatch.setattr("sys.stdout", terminal := io.TextIOWrapper(io.BytesIO(), "ascii"))
    monkeypatch.setattr("django.db.connections.close_all", lambda: None)
    Report().run_from_argv(["warningpoint", "report"])
    terminal.seek(0)
    assert terminal.read() == 'Added "Pena - \\U0001f334".\n'
