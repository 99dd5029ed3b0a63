"""Settings, read from RESHOP_* environment variables."""

from typing import Any

from pydantic import Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from app.errors import InvalidError


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="RESHOP_", env_ignore_empty=True)

    database: str = "reshop.db"
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    threads: int | None = Field(None, ge=1, le=256)
    max_attempts: int = Field(3, ge=1)
    worker_silence: float = Field(15, ge=1)


def load_settings(**flags: Any) -> Settings:
    """Flags that were given outrank the environment."""
    try:
        return Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
        raise InvalidError(f"RESHOP_{str(first['loc'][0]).upper()}: {first['msg']}") from None
