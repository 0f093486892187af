"""What the self-contained pages share."""

import base64
import hashlib
from importlib import resources

from nltk_tag.display.svg import escape


def start(title: str, *scripts: str) -> str:
    """Open a page that may run its own scripts, and load nothing."""
    # A picture becomes a PNG by way of an image that the page makes itself.
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src blob:"
    if scripts:
        digests = (hashlib.sha256(asset(each).encode()).digest() for each in scripts)
        hashes = (f"'sha256-{base64.b64encode(each).decode()}'" for each in digests)
        policy += f"; script-src {' '.join(hashes)}"
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{asset('page.css')}</style></head><body>"
        f"<h1>{escape(title)}</h1>\n"
    )


def end(*scripts: str) -> str:
    return "".join(f"<script>{asset(each)}</script>" for each in scripts) + "</body></html>\n"


def figure(caption: str, content: str) -> str:
    """Put a picture in a frame, with the buttons that `pictures.js` downloads it by."""
    buttons = "".join(
        f'<button data-save="{kind.lower()}" aria-label="Download as {kind}">{kind}</button>'
        for kind in ("SVG", "PNG")
    )
    return f"<figure><figcaption><span>{caption}</span>{buttons}</figcaption>{content}</figure>"


def asset(name: str) -> str:
    return (resources.files("nltk_tag.display") / "assets" / name).read_text("utf-8")
