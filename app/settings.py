"""The server's settings, from `LATERALIZE_*` variables and the command line."""

from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from pydantic import Field, ValidationError, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from stimuli.errors import InputError

VARIABLE_PREFIX = "LATERALIZE_"


class Settings(BaseSettings):
    """Each field is documented in docs/commands.md."""

    model_config = SettingsConfigDict(env_prefix=VARIABLE_PREFIX, env_ignore_empty=True)

    data: Path = Path("data")
    database_url: str | None = None
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    workers: int = Field(1, ge=1, le=64)
    public_url: str | None = None
    root_path: str = Field("", pattern=r"^[A-Za-z0-9/._~-]*$")
    max_new_sessions_per_minute: int = Field(300, ge=1)
    max_upload_mb: int = Field(500, ge=1)

    @field_validator("data")
    @classmethod
    def _absolute(cls, data: Path) -> Path:
        return data.expanduser().resolve()

    @field_validator("public_url")
    @classmethod
    def _web_address(cls, url: str | None) -> str | None:
        if url is None:
            return None
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.netloc or parts.query:
            raise ValueError("must look like https://lab.example.org/listen")
        return url.rstrip("/")

    @model_validator(mode="after")
    def _derive_root_path(self) -> Self:
        path = (self.root_path or urlsplit(self.public_url or "").path).strip("/")
        self.root_path = f"/{path}" if path else ""
        return self

    @property
    def stimulus_folder(self) -> Path:
        return self.data / "stimuli"

    @property
    def base_url(self) -> str:
        """Where the printed links point."""
        host = "127.0.0.1" if self.host in ("0.0.0.0", "::") else self.host
        host = f"[{host}]" if ":" in host else host
        return self.public_url or f"http://{host}:{self.port}{self.root_path}"

    def as_variables(self) -> dict[str, str]:
        """The environment from which a worker process reads these same settings."""
        values = self.model_dump(exclude_none=True)
        return {VARIABLE_PREFIX + name.upper(): str(value) for name, value in values.items()}


def load_settings(**options: Any) -> Settings:
    """Settings from the environment, overridden by those `options` that are not None."""
    try:
        return Settings(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        # Pydantic's own message would repeat each value, and one may hold a password.
        problems = (
            ": ".join([*map(str, problem["loc"]), problem["msg"].removeprefix("Value error, ")])
            for problem in error.errors()
        )
        raise InputError("; ".join(problems)) from None
