"""Build the JavaScript verifier into one HTML file that needs no server and no network."""

import base64
import hashlib
import posixpath
import re
from importlib.resources import files

_IMPORT = re.compile(r'^(import|export) \{([^}]*)\} from "(\.[./\w]+)\.mjs";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function\*?|function|class|const) (\w+))", re.MULTILINE)
_MODULE_SYNTAX = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
_ENDS_AN_INLINE_ELEMENT = re.compile(r"</script|</style|<!--", re.IGNORECASE)
_RELAY = re.compile(r'"(https://[a-z0-9.]+)"')
_SLOT = re.compile(r"\{\{ (\w+) \}\}")
_LIBRARY = "verifier/bundled/noble.mjs"
_LIBRARY_EXPORT = re.compile(r"^export \{\s*bls12_381\s*\};$", re.MULTILINE)
_WITHOUT_LIBRARY = (
    '<p id="lacking" class="muted">This copy was built without npm, so it cannot check the signatures of drand, '
    "a public source of seeds. For a draw that used drand, checks 5 and 9 stay not proven.</p>"
)


def verifier_html(on_site: bool = False) -> str:
    """Return the page. Its policy lets only its own code run, and reach only drand's relays.

    With `on_site` it may also read its own site: `verify.html#ceremony=COMMITMENT` fetches that transcript and the log.
    """
    inlined = {
        "style": _read("base.css") + "\n" + _read("verifier/page/page.css"),
        "script": _bundle("page/page", {"bls": _bls_module(None)}),
        "worker": _bundle("page/worker/worker", {"bls": _bls_module(_read(_LIBRARY) if checks_drand() else None)}),
    }
    for name, text in inlined.items():
        if _ENDS_AN_INLINE_ELEMENT.search(text):
            raise ValueError(f"The verifier's {name} holds markup, so it cannot be inlined.")
    slots = inlined | {
        "policy": _policy(inlined["script"], inlined["style"], on_site),
        "home": "site" if on_site else "disk",
        "lacking": "" if checks_drand() else _WITHOUT_LIBRARY,
    }
    return _SLOT.sub(lambda slot: slots[slot[1]], _read("verifier/page/page.html"))


def checks_drand() -> bool:
    """Whether this build holds the library for drand's signatures. One that was made without npm does not."""
    return files("lottery.site").joinpath(_LIBRARY).is_file()


def _policy(script: str, style: str, on_site: bool) -> str:
    reachable = ["'self'"] * on_site + _RELAY.findall(_read("verifier/page/report/relay.mjs"))
    directives = [
        "default-src 'none'",
        f"script-src {_hash_source(script)}",
        f"style-src {_hash_source(style)}",
        # A page on disk can start a worker only from a blob.
        "worker-src blob:",
        # The empty icon, which keeps the browser from asking the server for one.
        "img-src data:",
        f"connect-src {' '.join(reachable)}",
        "base-uri 'none'",
        "form-action 'none'",
    ]
    return "; ".join(directives)


def _hash_source(text: str) -> str:
    digest = hashlib.sha256(text.encode()).digest()
    return f"'sha256-{base64.b64encode(digest).decode()}'"


def _bls_module(library: str | None) -> str:
    """bls.mjs for a page, which cannot import a file."""
    code = _LIBRARY_EXPORT.sub("", library) if library else "const bls12_381 = null;"
    return f"{code}\nexport const loadBls = () => bls12_381;\n"


def _bundle(entry: str, replaced: dict[str, str]) -> str:
    """Join a module and all that it imports into one classic script, still readable as written."""
    scopes: dict[str, str] = {}

    def include(module: str) -> None:
        if module in scopes:
            return
        source = replaced.get(module) or _read(f"verifier/{module}.mjs")
        for _, _, path in _IMPORT.findall(source):
            include(_resolve(module, path))
        scopes[module] = _in_own_scope(module, source)

    include(entry)
    return '"use strict";\nconst modules = {};\n' + "\n".join(scopes.values())


def _resolve(module: str, path: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(module), path))


def _in_own_scope(module: str, source: str) -> str:
    exported = [name for _, name in _EXPORT.findall(source)]
    exported += [names for keyword, names, _ in _IMPORT.findall(source) if keyword == "export"]
    body = _IMPORT.sub(lambda line: f'const {{{line[2]}}} = modules["{_resolve(module, line[3])}"];', source)
    body = _EXPORT.sub(r"\1", body)
    if leftover := _MODULE_SYNTAX.search(body):
        raise ValueError(f"{module}.mjs cannot be inlined because of: {leftover[0]}")
    return f'modules["{module}"] = (() => {{\n{body}return {{ {", ".join(exported)} }};\n}})();\n'


def _read(path: str) -> str:
    return files("lottery.site").joinpath(path).read_text(encoding="utf-8")
