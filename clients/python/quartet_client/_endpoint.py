"""Finds a run through the endpoint.json in its results folder."""
from __future__ import annotations

import json
import socket
import time
from dataclasses import dataclass, field
from pathlib import Path

import grpc

# The pings notice a run that has frozen. A proxy has no business with the token.
_OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.keepalive_time_ms", 30_000),
            ("grpc.keepalive_timeout_ms", 120_000), ("grpc.http2.max_pings_without_data", 0)]


class CouplingError(RuntimeError):
    """The run could not be reached, or ended without completing."""


@dataclass(frozen=True)
class Endpoint:
    address: str
    token: str = field(repr=False)
    certificate: str | None

    @property
    def metadata(self) -> list[tuple[str, str]]:
        return [("authorization", f"Bearer {self.token}")]

    def connect(self) -> grpc.Channel:
        if self.certificate is None:
            return grpc.insecure_channel(self.address, _OPTIONS)
        return grpc.secure_channel(self.address, grpc.ssl_channel_credentials(self.certificate.encode()), _OPTIONS)


def find(results: Path, timeout: float) -> Endpoint:
    """Waits for a run to listen. A file that a killed run has left behind is waited out."""
    deadline = time.monotonic() + timeout
    while True:
        try:
            text = (results / "endpoint.json").read_text(encoding="utf-8")
            found = json.loads(text)
            host, _, port = found["address"].rpartition(":")
            socket.create_connection((host.strip("[]"), int(port)), timeout=10).close()
            # A new run removes the old file before it listens, so a file that is still there is its own.
            if (results / "endpoint.json").read_text(encoding="utf-8") == text:
                return Endpoint(found["address"], found["token"], found.get("certificate"))
        except (FileNotFoundError, ConnectionRefusedError) as absent:
            if time.monotonic() > deadline:
                raise CouplingError(f"no run has started to listen in {results} within {timeout:g} s") from absent
            time.sleep(0.05)
        except (OSError, ValueError, KeyError) as problem:
            raise CouplingError(f"cannot reach the run in {results}: {problem!r}") from problem
