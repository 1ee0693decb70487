"""A plan's files as plain lists and dictionaries."""

import codecs
import json
import re
from pathlib import Path
from typing import Any

import yaml
from django.core.exceptions import ValidationError

MAX_MEGABYTES = 20
MAX_DEPTH = 30
# LibYAML is ten times faster, where PyYAML was built with it.
_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_Base):  # type: ignore[misc]
    """YAML 1.1 reads 021117 as octal, 12:00 as 720 and NO as false. Here they stay text."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise _at(key, f"“{key.value}” is given twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": r"|~|null",
    "bool": r"true|false",
    "int": r"0|-?[1-9][0-9]{0,17}",
    "float": r"-?(0|[1-9][0-9]*)\.[0-9]+",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(rf"({_pattern})\Z"), None)


def read_file(path: Path) -> Any:
    if path.stat().st_size > MAX_MEGABYTES * 2**20:
        raise ValidationError(f"{path.name}: a plan's file may be at most {MAX_MEGABYTES} MB.")
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
        return _read_yaml(text) if path.suffix == ".yaml" else json.loads(text)
    except UnicodeDecodeError as error:
        line, problem = data.count(b"\n", 0, error.start) + 1, "save the file as UTF-8"
    except json.JSONDecodeError as error:
        line, problem = error.lineno, error.msg
    except yaml.MarkedYAMLError as error:
        line, problem = error.problem_mark.line + 1 if error.problem_mark else 1, str(error.problem)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise ValidationError(f"{path.name}: {str(error).splitlines()[0]}.") from None
    raise ValidationError(f"{path.name}, line {line}: {problem}.")


def _read_yaml(text: str) -> Any:
    depth = 0
    for event in yaml.parse(text, _Loader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise _at(event, f"nested more than {MAX_DEPTH} deep")
        if isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None):
            raise _at(event, "put text that starts with * or ! in quotes")
        if "\0" in getattr(event, "value", ""):
            raise _at(event, "text cannot hold a NUL character")
    return yaml.load(text, _Loader)


def _at(part: Any, problem: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=part.start_mark)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_list(self, data: Any) -> yaml.SequenceNode:
        flat = not any(isinstance(item, dict | list) for item in data)
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=flat)


_Dumper.add_representer(list, _Dumper.represent_list)


def write_file(path: Path, data: Any) -> None:
    if path.suffix == ".yaml":
        text = yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)
    else:
        text = json.dumps(data, ensure_ascii=False) + "\n"
    path.write_text(text, encoding="utf-8")
