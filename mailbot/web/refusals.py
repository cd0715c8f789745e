"""Why a request is turned away. The words are under [refusal] in templates/wording."""

_STATUS = {
    "bad_request": 400,
    "no_log": 400,
    "cross_site": 403,
    "not_found": 404,
    "too_big": 413,
    "too_often": 429,
    "failed": 500,
    "busy": 503,
    "site_pending": 503,
}


class RefusedError(Exception):
    def __init__(self, code: str, retry_seconds: int = 0) -> None:
        super().__init__(code)
        self.code = code
        self.status = _STATUS[code]
        self.retry_seconds = retry_seconds
