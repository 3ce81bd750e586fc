"""What a result says of itself, in a terminal and in a notebook."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any


def verdict(record: Mapping[str, Any]) -> str:
    """Of a run's summary or of a design, which name these fields alike. The words are the tool's own."""
    # A design has its settings under this name, and no guarantee.
    if record.get("self_tuning") is True:
        return _guarantee(record)
    if not record["certified"]:
        return f"Not certified. {record.get('why_not_certified') or ''}".strip()
    if record.get("start_certified") is False:
        return "Certified. The start is not certified: the certificate does not show that play converges from it."
    return "Certified."


def _guarantee(summary: Mapping[str, Any]) -> str:
    if summary.get("guaranteed"):
        return "Guaranteed."
    headline = "The guarantee was not checked." if summary.get("guaranteed") is None else "Not guaranteed."
    return f"{headline} {summary.get('why_not_guaranteed') or ''}".strip()


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def card(headline: str, paragraphs: Iterable[str], pictures: Iterable[Path] = ()) -> str:
    """Users' text stays text, also to MathJax. A picture goes in whole, so that a saved notebook keeps it."""
    parts = [f"<p><strong>{escape(headline)}</strong></p>"]
    parts += [f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs if paragraph]
    for picture in pictures:
        if picture.is_file():
            source = "data:image/svg+xml;base64," + base64.b64encode(picture.read_bytes()).decode()
            parts.append(f'<img src="{source}" alt="{escape(picture.stem)}" style="max-width: 100%; height: auto">')
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
