"""What a program can be written against, one line for each name."""

import inspect
from enum import EnumType

import typer

import solver
from app import client
from app.cli.main import cli
from app.settings import Settings


def surface(openapi):
    lines = {f"setting {name} = {field.default}" for name, field in Settings.model_fields.items()}
    lines.update(_routes(openapi), _fields(openapi), _commands("reshop", typer.main.get_command(cli)))
    for name in solver.__all__:
        lines.update(_python(f"solver.{name}", getattr(solver, name)))
    for name in ("Client", "ProblemError"):
        lines.update(_python(f"app.client.{name}", getattr(client, name)))
    return lines


def _routes(openapi):
    for path, methods in openapi["paths"].items():
        for method, route in methods.items():
            name = f"{method.upper()} {path}"
            yield f"{name} is {route['operationId']}, for {route.get('x-role')}"
            yield from (f"{name} takes {parameter['name']}" for parameter in route.get("parameters", ()))


def _fields(openapi):
    for name, schema in openapi["components"]["schemas"].items():
        for field, kind in schema.get("properties", {}).items():
            yield f"{name}.{field}"
            if "default" in kind:
                yield f"{name}.{field} = {kind['default']}"
            yield from (f"{name}.{field} may be {value}" for value in kind.get("enum", ()))


def _commands(name, command):
    yield from (f"{name} {flag}" for parameter in command.params for flag in parameter.opts)
    for word, member in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", member)


def _python(name, thing):
    yield name
    if isinstance(thing, EnumType):
        yield from (f"{name}.{member.name} = {member.value}" for member in thing)
        return
    is_error = isinstance(thing, type) and issubclass(thing, Exception)
    for position, parameter in enumerate(() if is_error else inspect.signature(thing).parameters.values()):
        is_positional = parameter.kind == parameter.POSITIONAL_OR_KEYWORD
        yield f"{name}({parameter.name})" + (f" at {position}" if is_positional else "")
    for method, function in vars(thing).items():
        if inspect.isfunction(function) and not method.startswith("_"):
            yield from _python(f"{name}.{method}", function)
