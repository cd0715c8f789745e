"""Runs the routes on waitress, which takes in a whole request before a thread is given to it."""

import logging
import socket
from typing import Any, cast

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer, create_server
from waitress.task import ErrorTask

from mailbot.errors import UsageError
from mailbot.settings import Web
from mailbot.web import app, connections, limits
from mailbot.web.refusals import RefusedError
from mailbot.web.robots import Robots

_THREADS = limits.LARGE_AT_ONCE + 8
_IDLE_SECONDS = 60
_BYTES_IN_MEMORY = 2**16  # of each request; the rest waits in a temporary file
# Up to this many times the limit an upload is taken in and then refused, since browsers show no earlier answer.
_TAKEN_IN = 2


def _listening(address: str) -> socket.socket:
    host, _, port = address.rpartition(":")
    try:
        family = socket.AF_INET6 if host.startswith("[") else socket.AF_INET
        return socket.create_server((host.strip("[]"), int(port)), family=family)
    except (OSError, OverflowError) as error:
        raise UsageError(
            f"Cannot listen on {address}: {error}. Stop whatever uses that port, or change `listen` under [web]."
        ) from error


def _too_big(routes: Flask, request: HTTPRequestParser) -> tuple[str, list[tuple[str, str]], bytes]:
    headers = {name.replace("_", "-"): request.headers.get(name, "") for name in ("ACCEPT", "ACCEPT_LANGUAGE")}
    with routes.test_request_context("/upload", method="POST", query_string=cast(Any, request).query, headers=headers):
        refusal = routes.handle_user_exception(RefusedError("too_big"))
        answer = routes.process_response(routes.make_response(refusal))
    answer.headers.remove("Content-Length")  # waitress adds its own
    return answer.status, list(answer.headers), answer.data


def _channel(routes: Flask) -> type[HTTPChannel]:
    """A connection class that answers with our own page when waitress refuses a request as far too large."""

    class Refusal(ErrorTask):
        def execute(self) -> None:
            request = cast(Any, self.request)
            if request.error.code == 413:
                request.error.to_response = lambda _: _too_big(routes, request)
            super().execute()

    class Channel(connections.Connection):
        error_task_class = Refusal

    return Channel


def create(robots: Robots, web: Web) -> BaseWSGIServer:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no news
    proxy: dict[str, Any] = {}
    if web.trusted_proxy:
        proxy = {"trusted_proxy": str(web.trusted_proxy), "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    routes = app.create(robots, web)
    server = create_server(
        routes,
        sockets=[_listening(web.listen)],
        ident="mailbot",
        threads=_THREADS,
        connection_limit=connections.MOST_OPEN + 100,  # never reached while one can be closed
        inbuf_overflow=_BYTES_IN_MEMORY,
        channel_timeout=_IDLE_SECONDS,
        asyncore_use_poll=True,
        max_request_body_size=_TAKEN_IN * (web.max_megabytes << 20) + app.FORM_BYTES,
        max_request_header_size=32_768,
        **proxy,
    )
    assert isinstance(server, BaseWSGIServer)
    server.channel_class = _channel(routes)
    return server
