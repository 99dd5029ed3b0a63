"""Prints the schemas of the OpenAPI document as one JSON Schema, from which `make types` writes the board's types."""

import json
from types import SimpleNamespace

from app.api.application import create_app
from app.settings import Settings


def without_titles(schema):
    """A title would make a named type of every field, and a default beside a reference a copy of its type."""
    if isinstance(schema, list):
        return [without_titles(one) for one in schema]
    if not isinstance(schema, dict):
        return schema
    if "$ref" in schema:
        return {"$ref": schema["$ref"].replace("components/schemas", "definitions")}
    return {key: without_titles(value) for key, value in schema.items() if key != "title" or isinstance(value, dict)}


if __name__ == "__main__":
    schemas = create_app(SimpleNamespace(settings=Settings())).openapi()["components"]["schemas"]
    print(json.dumps({"title": "Schemas", "type": "object", "definitions": without_titles(schemas)}))
