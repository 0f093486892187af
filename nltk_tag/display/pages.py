"""What the self-contained pages share."""

import base64
import hashlib
from importlib import resources

from nltk_tag.display.svg import escape


def start(title: str, script: str | None) -> str:
    """The page may run its one script, and load nothing."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    if script:
        digest = base64.b64encode(hashlib.sha256(_asset(script).encode()).digest()).decode()
        policy += f"; script-src 'sha256-{digest}'"
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_asset('page.css')}</style></head><body>"
        f"<h1>{escape(title)}</h1>\n"
    )


def end(script: str | None) -> str:
    return (f"<script>{_asset(script)}</script>" if script else "") + "</body></html>\n"


def _asset(name: str) -> str:
    return (resources.files("nltk_tag.display") / "assets" / name).read_text("utf-8")
