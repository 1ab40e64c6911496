"""Build the JavaScript verifier into one HTML file that needs no server and no network."""

import base64
import hashlib
import re
from importlib.resources import files

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.mjs";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)
_MODULE_SYNTAX = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
_ENDS_AN_INLINE_ELEMENT = re.compile(r"</script|</style|<!--", re.IGNORECASE)
_RELAY = re.compile(r'"(https://[a-z0-9.]+)"')
_SLOT = re.compile(r"\{\{ (\w+) \}\}")


def verifier_html() -> str:
    """Return the page. Its policy lets only its own code run, and reach only drand's relays."""
    inlined = {
        "style": _read("base.css") + "\n" + _read("verifier/page.css"),
        "script": _bundle("page"),
        "worker": _bundle("worker"),
    }
    for name, text in inlined.items():
        if _ENDS_AN_INLINE_ELEMENT.search(text):
            raise ValueError(f"The verifier's {name} holds markup, so it cannot be inlined.")
    slots = inlined | {"policy": _policy(inlined["script"], inlined["style"])}
    return _SLOT.sub(lambda slot: slots[slot[1]], _read("verifier/page.html"))


def _policy(script: str, style: str) -> str:
    relays = _RELAY.findall(_read("verifier/relay.mjs"))
    directives = [
        "default-src 'none'",
        f"script-src {_hash_source(script)}",
        f"style-src {_hash_source(style)}",
        # A page on disk can start a worker only from a blob.
        "worker-src blob:",
        # The empty icon, which keeps the browser from asking the server for one.
        "img-src data:",
        f"connect-src {' '.join(relays)}",
        "base-uri 'none'",
        "form-action 'none'",
    ]
    return "; ".join(directives)


def _hash_source(text: str) -> str:
    digest = hashlib.sha256(text.encode()).digest()
    return f"'sha256-{base64.b64encode(digest).decode()}'"


def _bundle(entry: str) -> str:
    """Join a module and all that it imports into one classic script, still readable as written."""
    scopes: dict[str, str] = {}

    def include(module: str) -> None:
        if module in scopes:
            return
        source = _read(f"verifier/{module}.mjs")
        for _, dependency in _IMPORT.findall(source):
            include(dependency)
        scopes[module] = _in_own_scope(module, source)

    include(entry)
    return '"use strict";\n' + "\n".join(scopes.values())


def _in_own_scope(module: str, source: str) -> str:
    exported = ", ".join(name for _, name in _EXPORT.findall(source))
    body = _EXPORT.sub(r"\1", _IMPORT.sub(r"const \1 = \2_mjs;", source))
    if leftover := _MODULE_SYNTAX.search(body):
        raise ValueError(f"{module}.mjs cannot be inlined because of: {leftover[0]}")
    return f"const {module}_mjs = (() => {{\n{body}return {{ {exported} }};\n}})();\n"


def _read(path: str) -> str:
    return files("lottery.site").joinpath(path).read_text(encoding="utf-8")
