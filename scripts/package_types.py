#!/usr/bin/env python3
"""Write the types of the Python and JavaScript packages from `colgen schema --packages`."""

import argparse
import copy
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

ROOT = Path(__file__).parent.parent
NOTICE = "Written by scripts/package_types.py from the engine's schema. Do not edit."
# What `colgen.Model` has methods for, and so no settings.
LISTS = {"depots", "stops", "fleet", "trips", "places", "distances", "times", "transfers"}
# Keywords of the schema that say nothing of a type.
UNUSED = {"title", "format"}
# The rows that a model numbers by itself.
ROWS = ["StopOutline", "VehicleOutline", "TripOutline", "BusTrip", "BusPlace"]


def output(command: list[Any], given: str = "") -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True, encoding="utf-8").stdout


def for_python(definitions: Schema) -> Schema:
    """Adds the keywords of `Model.set`, lets ids be left out, and renames `from`, which Python reserves."""
    own = copy.deepcopy(definitions)
    settings: dict[str, list[Schema]] = {}
    for kind in ("RoutingInput", "TimetableInput", "BusInput"):
        for name, field in own[kind]["properties"].items():
            settings.setdefault(name, []).append(field)
    merged = {name: {"anyOf": fields} if name == "rules" else fields[0] for name, fields in settings.items()}
    own["Settings"] = {"type": "object", "properties": {name: it for name, it in merged.items() if name not in LISTS}}
    for name in ROWS:
        own[name]["required"] = [field for field in own[name].get("required", []) if field != "id"]
    trip = own["NewTrip"] = copy.deepcopy(own["TripOutline"])
    trip["properties"] = {name.replace("from", "from_"): field for name, field in trip["properties"].items()}
    return own


def python_types(definitions: Schema) -> str:
    flags = ["--input-file-type=jsonschema", "--output-model-type=typing.TypedDict", "--target-python-version=3.11"]
    flags += ["--use-field-description", "--use-schema-description", "--skip-root-model", "--no-use-closed-typed-dict"]
    flags += ["--use-double-quotes", "--formatters=builtin", f'--custom-file-header="""{NOTICE}"""']
    schema = json.dumps({"$defs": for_python(definitions)})
    return output([sys.executable, "-m", "datamodel_code_generator", *flags], schema)


def typescript_types(definitions: Schema) -> str:
    every = {name: {"$ref": f"#/$defs/{name}"} for name in definitions}
    schema = {"title": "Definitions", "type": "object", "properties": every, "$defs": definitions}
    flags = [f"--bannerComment=// {NOTICE}", "--no-additionalProperties"]
    return output([ROOT / "tests/node_modules/.bin/json2ts", *flags], json.dumps(schema))


def plain(schema: Any) -> Any:  # noqa: ANN401
    """An enum whose values each have a description becomes a plain one, and a reference stands alone.

    Both generators otherwise make a type of its own for each value, and for each field that refers to another type.
    """
    if isinstance(schema, list):
        return [plain(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    if "$ref" in schema:
        return {"$ref": schema["$ref"]}
    choices = schema.get("oneOf", [])
    if choices and all("const" in choice or "enum" in choice for choice in choices):
        return {"type": "string", "enum": [value for it in choices for value in it.get("enum", [it.get("const")])]}
    if choices and all(list(choice) == ["required"] for choice in choices):
        schema = {key: value for key, value in schema.items() if key != "oneOf"}
    return {key: plain(value) for key, value in schema.items() if not (key in UNUSED and isinstance(value, str))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file is out of date, and write nothing")
    checks = parser.parse_args().check
    definitions = plain(json.loads(output([os.environ.get("COLGEN", "colgen"), "schema", "--packages"]))["$defs"])
    files = {"python/python/colgen/schema.py": python_types, "js/lib/schema.d.ts": typescript_types}
    for name, types in files.items():
        file, text = ROOT / "bindings" / name, types(definitions)
        if not checks:
            file.write_text(text, encoding="utf-8")
        elif file.read_text(encoding="utf-8") != text:
            sys.exit(f"{file} is out of date; run scripts/test packages with COLGEN_WRITE_TYPES=yes")


if __name__ == "__main__":
    main()
