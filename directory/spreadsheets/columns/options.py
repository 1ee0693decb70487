from dataclasses import dataclass, field


@dataclass(frozen=True)
class Options:
    """What a person may say about a file."""

    subject: str = "contacts"
    kind: str = ""  # For rows that name none.
    group: str = ""  # Every row joins it.
    replace_groups: bool = False
    columns: dict[str, str] = field(default_factory=dict)  # From header to target.
    encoding: str = ""
    sheet: str = ""
