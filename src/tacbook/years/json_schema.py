"""The year file's JSON Schema, for an editor to complete and check it by."""

from typing import Any

from tacbook.rules import PROCEDURES
from tacbook.rules.section import JUNE
from tacbook.years.schema import group_of, spellings, year_model


def year_file_schema() -> dict[str, Any]:
    """The JSON Schema of a year file. It knows only the usual spelling of each key and choice."""
    schema = year_model(tuple(PROCEDURES)).model_json_schema()
    schema |= {
        "title": "tacbook year file",
        "required": ["year"],
        "anyOf": [{"required": [name]} for name in PROCEDURES],
    }
    definitions = schema["$defs"]
    for name, definition in definitions.items():
        definition["type"] = ["object", "null"]  # a heading with nothing under it yet
        if name.endswith("_decision"):
            definition["required"] = ["exceptional_circumstances"]
    for name, procedure in PROCEDURES.items():
        for each in (each for each in procedure.inputs if each.required):
            definition = definitions[f"{name}_{JUNE}" if group_of(each) else name]
            one_spelling = {"oneOf": [{"required": [key]} for key in spellings(each)]}
            definition.setdefault("allOf", []).append(one_spelling)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
