"""The routes. They only translate between HTTP and the intake."""

import json
import logging
import math
from collections.abc import Callable

from flask import Flask, Response, redirect, request, send_file, send_from_directory
from werkzeug.datastructures import MIMEAccept
from werkzeug.exceptions import HTTPException
from werkzeug.security import safe_join
from werkzeug.wrappers import Response as AnyResponse

from mailbot import files, times
from mailbot.contest.judging.arrival import Arrival
from mailbot.errors import EXPECTED, explain
from mailbot.intake import links
from mailbot.mail import headers
from mailbot.render.letters import receipt
from mailbot.render.wording import Wording
from mailbot.robot import Robot
from mailbot.settings import Web
from mailbot.site import layout
from mailbot.web import as_json, drafts, guards, multipart, pages, posted, site_files, uploads
from mailbot.web.guards import Browser
from mailbot.web.limits import Limits, client_of
from mailbot.web.pages import Pages
from mailbot.web.posted import Posted
from mailbot.web.refusals import RefusedError
from mailbot.web.robots import Robots

log = logging.getLogger(__name__)

FORM_BYTES = 100_000  # room for a form's other fields, beside the largest upload
_ASSETS = {name: f"site/{name}" for name in layout.ASSETS} | {name: f"web/{name}" for name in pages.ASSETS}
_HTTP_CODES = {404: "not_found", 413: "too_big"}


def _wants_json() -> bool:
    accepted = MIMEAccept([(kind.partition(";")[0], quality) for kind, quality in request.accept_mimetypes])
    return accepted.best_match(["text/html", "application/json"]) == "application/json"


def _answer(body: object, status: int = 200) -> Response:
    """A response with a page or JSON. It must not be cached, since the next one may be another entrant's."""
    text, kind = (body, "text/html") if isinstance(body, str) else (json.dumps(body) + "\n", "application/json")
    return Response(text.encode("utf-8", "replace"), status, {"Cache-Control": "no-store"}, mimetype=kind)


def _with_status(response: Response, status: str) -> Response:
    response.headers["X-Mailbot-Status"] = status
    return response


class Door:
    def __init__(self, robots: Robots, web: Web) -> None:
        self._robots = robots
        self._web = web
        self._settings = robots.model.settings
        self._limits = Limits(web, self._settings.replies_per_sender)
        self._site = site_files.SiteFiles(robots)

    def _words(self) -> Wording:
        """The language to answer in: that of the page's address, else the one asked for, else the browser's."""
        templates = self._robots.model.templates
        if request.path.endswith(".html"):
            return templates.of_page(request.path)
        spoken = {words.language: words for words in templates.spoken}
        accepted = (tag[:2].lower() for tag, quality in request.accept_languages if quality)
        wanted = request.args.get("lang") or next((tag for tag in accepted if tag in spoken), "")
        otherwise = "en" if request.accept_languages or _wants_json() else self._settings.language
        return spoken.get(wanted) or spoken.get(otherwise) or templates.spoken[0]

    def _remembering(self, browser: Browser, response: Response) -> Response:
        browser.remember(response, is_secure=request.is_secure)
        return response

    def _address(self, typed: str) -> str:
        """The typed address, or an empty string if it can reach no entrant.

        Browsers accept ones such as ik3zzz@gmail.
        """
        address = headers.typed_address(typed.strip())
        return address if "." in address.rpartition("@")[2] and address != self._settings.address.lower() else ""

    def form(self) -> Response:
        with self._robots.borrowed() as robot:
            page = Pages(robot, self._words()).form(self._web.max_megabytes, times.now())
        return self._remembering(Browser(request), _answer(page))

    def _post(self, handle: Callable[[Robot, Posted, Arrival], Response]) -> Response:
        now = times.now()  # the server has the whole upload by now
        browser = Browser(request)
        with self._limits.turn(is_large=posted.is_large(request)), self._robots.borrowed() as robot:
            post = posted.read(request, self._limits.most_bytes)
            address = self._address(post.form.get("email", ""))
            arrival = Arrival("upload", now, (), address, address, "sender", browser.identity)
            return self._remembering(browser, handle(robot, post, arrival))

    def check(self) -> Response:
        self._limits.checks.require(client_of(request.remote_addr or ""))
        return self._post(self._check)

    def _check(self, robot: Robot, post: Posted, arrival: Arrival) -> Response:
        words = self._words()
        now = times.now()
        opened = posted.opened(post, self._limits.most_bytes)
        if _wants_json():
            return _answer(as_json.of_check(words, opened, robot.contests()))
        made = drafts.make(robot, post, opened, arrival)
        shown = Pages(robot, words)
        if not made.logs:
            return _answer(shown.form(self._web.max_megabytes, now, shown.left_out(opened, made)))
        return _answer(shown.preview(post, opened, made, now))

    def upload(self) -> Response:
        self._limits.uploads.require(client_of(request.remote_addr or ""))
        return self._post(self._upload)

    def _upload(self, robot: Robot, post: Posted, arrival: Arrival) -> Response:
        words = self._words()
        now = times.now()
        opened = posted.opened(post, self._limits.most_bytes)
        made = drafts.make(robot, post, opened, arrival)
        shown = Pages(robot, words)
        is_faulty = any(draft.answers.faulty for draft in made.logs)
        if _wants_json() and (is_faulty or not arrival.sender):
            code = "mend_faults" if arrival.sender else "bad_email"
            return _answer({"error": code, "message": words(f"web.{code}")}, 400)
        if not made.logs:
            page = shown.form(self._web.max_megabytes, now, shown.left_out(opened, made))
            nothing = as_json.of_upload(words, opened, made, []) if _wants_json() else page
            return _with_status(_answer(nothing), "rejected")
        if is_faulty or not arrival.sender:
            return _answer(shown.preview(post, opened, made, now, bad_address=not arrival.sender), 400)
        client = client_of(request.remote_addr or "")
        with robot.quota.caused_by_visitor(client):
            entered = uploads.enter(robot, made, arrival, client, self._limits)
        body = as_json.of_upload(words, opened, made, entered.receipts) if _wants_json() else None
        return _with_status(_answer(body or shown.receipt(entered, opened, made)), receipt.status_of(entered.receipts))

    def confirm(self, code: str) -> Response:
        """Confirms a held log. Opening the link only shows a button, since mail scanners open links too."""
        words = self._words()
        with self._robots.borrowed() as robot:
            code = code.removesuffix(f".{words.language}")
            shown = Pages(robot, words)
            held = links.held_by(robot, code)
            if held and request.method != "POST":
                return _answer(shown.question(code, held[0]))
            receipts = uploads.confirm(robot, code) if held else []
            if receipts:
                return _answer(shown.confirmed(receipts[0].log))
            dead = words("confirm.dead", address=self._settings.address)
            return _answer(shown.message(words("confirm.title"), dead), 410)

    def received(self) -> Response:
        with self._robots.borrowed() as robot:
            return _answer(Pages(robot, self._words()).received(times.now()))

    def site(self, path: str = "") -> AnyResponse:
        if path in _ASSETS:
            return send_file(files.versions_of(_ASSETS[path], self._robots.model.folder)[0].absolute())
        if path == "check":  # A phone may reopen the address that the form was posted to.
            return redirect("upload")
        if not path or path.endswith("/"):
            path += self._words().page(layout.HOME)
        is_hidden = any(part.startswith(".") for part in path.split("/"))
        if is_hidden or "\x00" in path or len(path.encode()) > 250:
            raise RefusedError("not_found")
        with self._robots.borrowed() as robot:
            page = site_files.live_page(robot, path)
            if page:
                return _answer(page)
            folder = self._site.folder(robot)
        if safe_join(str(folder), path) and (folder / path / layout.HOME).is_file():
            return redirect(f"./{path.rpartition('/')[2]}/")
        return send_from_directory(folder, path, mimetype="text/plain" if path.endswith((".edi", ".adi")) else None)

    def guard(self) -> None:
        if request.method == "POST":
            guards.refuse_cross_site(request, self._settings.web_url)

    def refuse(self, error: Exception) -> Response:
        """Answers any error with a page or JSON. It does not use the database, which may be what has failed."""
        if isinstance(error, RefusedError):
            refusal = error
        elif isinstance(error, HTTPException):
            refusal = RefusedError(_HTTP_CODES.get(error.code or 0, "bad_request"))
        else:
            log.error(
                "%s %s: %s", request.method, request.endpoint, explain(error), exc_info=not isinstance(error, EXPECTED)
            )
            refusal = RefusedError("failed")
        words = self._words()
        is_post = request.method == "POST"
        values = {"limit": self._web.max_megabytes, "minutes": math.ceil(refusal.retry_seconds / 60)}
        code = "unavailable" if refusal.code == "failed" and not is_post else refusal.code
        text = words(f"refusal.{code}", address=self._settings.address, **values)
        title = words("refusal.title") if is_post else self._settings.name
        depth = request.path.count("/") - 1  # the page's links are relative, and must climb out of as many folders
        page = Pages(self._robots.model, words).message(title, text, "-/" * depth)
        status = error.code if isinstance(error, HTTPException) and error.code else refusal.status
        response = _answer({"error": refusal.code, "message": text} if _wants_json() else page, status)
        if refusal.retry_seconds:
            response.headers["Retry-After"] = str(refusal.retry_seconds)
        return response


def _with_headers(response: Response) -> Response:
    response.headers.update(guards.HEADERS)
    return response


def create(robots: Robots, web: Web) -> Flask:
    app = Flask(__name__, static_folder=None)
    door = Door(robots, web)
    most = (web.max_megabytes << 20) + FORM_BYTES
    app.request_class = multipart.Request
    app.config.update(MAX_CONTENT_LENGTH=most, MAX_FORM_MEMORY_SIZE=most, MAX_FORM_PARTS=1000)
    for ending in ("", ".html", *(f".{words.language}.html" for words in robots.model.templates.spoken)):
        app.get(f"/upload{ending}")(door.form)
        app.get(f"/received{ending}")(door.received)
    app.post("/check")(door.check)
    app.post("/upload")(door.upload)
    app.route("/confirm-<code>.html", methods=["GET", "POST"])(door.confirm)
    app.get("/")(app.get("/<path:path>")(door.site))
    app.before_request(door.guard)
    app.after_request(_with_headers)
    app.register_error_handler(Exception, door.refuse)
    return app
