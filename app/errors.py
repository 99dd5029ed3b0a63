"""Every error that a user can meet. The API sends them as RFC 9457 problem documents."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple, Self

from typing_extensions import TypedDict

MAX_LISTED = 200
MAX_NAMED = 10


class Cause(NamedTuple):
    pointer: str
    detail: str
    code: str | None = None  # With its `values`, it lets a form say this in its own words.
    values: Mapping[str, Any] = MappingProxyType({})


class Doubt(NamedTuple):
    """What a file leaves open, and the option of an import that settles it."""

    text: str
    option: str
    advice: str  # It names the option, for whoever has no form.

    def __str__(self) -> str:
        return f"{self.text}; {self.advice}"

    def as_cause(self, place: str = "") -> Cause:
        return Cause(place, str(self), "doubt", {"doubt": self.text, "option": self.option})


class DoubtError(ValueError):
    """A cell can be read in two ways."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(str(doubt))
        self.doubt = doubt


def pointer(*parts: str | int) -> str:
    """A JSON Pointer (RFC 6901)."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in parts)


def listed(kind: str, names: Sequence[str]) -> str:
    """Such as "jobs A, B, C and 12 more"."""
    more = f" and {len(names) - MAX_NAMED:,} more" if len(names) > MAX_NAMED else ""
    return f"{kind}{'s' if len(names) > 1 else ''} {', '.join(names[:MAX_NAMED])}{more}"


class ReshopError(Exception):
    status: ClassVar[int] = 500
    title: ClassVar[str] = "Internal error"
    kind: str | None = None  # It ends the problem's `type`, by which a client tells what to do.
    headers: ClassVar[Mapping[str, str]] = {}

    def __init__(self, detail: str, causes: Sequence[Cause] = ()) -> None:
        super().__init__(detail)
        self.detail, self.causes = detail, list(causes)
        self.values: Mapping[str, Any] = {}

    @property
    def reasons(self) -> list[str]:
        """One sentence for each cause."""
        return [cause.detail for cause in self.causes] or [self.detail]

    def of_kind(self, kind: str) -> Self:
        self.kind = kind
        return self

    def about(self, **values: Any) -> Self:
        """Adds what its text says, for a program to read."""
        self.values = values
        return self


class UnauthorizedError(ReshopError):
    status, title = 401, "Unauthorized"
    kind = "unauthorized"
    headers: ClassVar[Mapping[str, str]] = {"WWW-Authenticate": "Bearer"}


class ForbiddenError(ReshopError):
    status, title = 403, "Forbidden"
    kind = "forbidden"


class NotFoundError(ReshopError):
    status, title = 404, "Not found"
    kind = "not-found"


class ConflictError(ReshopError):
    status, title = 409, "Conflict"

    def __init__(self, kind: str, detail: str, run: tuple[str, str] | None = None) -> None:
        """`run` is the shop and id of the run to turn to."""
        super().__init__(detail)
        self.kind = kind
        self.run = run


class GoneError(ReshopError):
    status, title = 410, "Gone"
    kind = "expired"


class TooLargeError(ReshopError):
    status, title = 413, "Too large"
    kind = "too-large"


class UnsupportedTypeError(ReshopError):
    status, title = 415, "Unsupported media type"
    kind = "unsupported-media-type"


class InvalidError(ReshopError):
    status, title = 422, "Invalid input"
    kind = "invalid-input"

    @classmethod
    def at(cls, place: str, detail: str, code: str | None = None, /, **values: Any) -> "InvalidError":
        return cls(detail, [Cause(place, detail, code, values)])

    @classmethod
    def of(cls, causes: Sequence[Cause]) -> "InvalidError":
        more = f" (and {len(causes) - 1} more)" if len(causes) > 1 else ""
        return cls(causes[0].detail + more, causes[:MAX_LISTED])


def refuse_or_lose(place: str, fault: str, losses: list[str] | None) -> None:
    """Refuses a request for this fault. An event that a retraction applies again only adds it to its `losses`."""
    if losses is None:
        raise InvalidError.at(place, fault)
    losses.append(fault)


class Question(TypedDict):
    """What an option of an import must settle."""

    option: str
    column: str
    word: str | None  # For the option `word`.


class HeadingsError(InvalidError):
    """A fault in a spreadsheet, with what each of its headings was taken for, so that a user can put that right."""

    kind = "invalid-file"

    def __init__(self, error: InvalidError, columns: Mapping[str, str | None], questions: Sequence[Question]) -> None:
        super().__init__(error.detail, error.causes)
        self.questions = questions
        self.columns = columns
        self.faulty_orders: Sequence[str] = ()  # If the file could be read without them.


class TooManyError(ReshopError):
    status, title = 429, "Too many requests"
    kind = "rate-limited"
    headers: ClassVar[Mapping[str, str]] = {"Retry-After": "1"}


class UnavailableError(ReshopError):
    status, title = 503, "Unavailable"
    kind = "unavailable"
    headers: ClassVar[Mapping[str, str]] = {"Retry-After": "2"}


class BusyError(UnavailableError):
    kind = "shop-busy"

    def __init__(self, shop: str) -> None:
        super().__init__(f"shop {shop} is busy with another change, which is taking long; try again")
