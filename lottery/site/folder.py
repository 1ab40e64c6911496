"""A site's folder, which may also hold files that are not ours."""

import os
from collections.abc import Sequence
from pathlib import Path

import msgspec

from lottery.errors import LotteryError, counted, escaped
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.log.export import Header
from lottery.protocol.values.limits import MAX_FILE_BYTES
from lottery.store.database import Database
from lottery.store.rows import log_size, read_checkpoint
from lottery.system.files import explained, read_file, real_path, write_file
from lottery.system.replacing import KEY_FILE, check_replaceable

MANIFEST = ".lottery-site.json"
EXPORT = "log.jsonl"


class _Manifest(msgspec.Struct):
    signer: str
    checkpoint: str
    files: list[str]


def check_holds_no_key(folder: Path, key_path: Path) -> None:
    """Refuse a folder with the given key anywhere inside it, and one that is some other home."""
    with explained("write", folder):
        inside = os.path.lexists(key_path) and any(
            real_path(place).is_relative_to(real_path(folder)) for place in (key_path, key_path.parent)
        )
        if inside or os.path.lexists(folder / KEY_FILE):
            raise LotteryError(
                "that folder holds the signing key, and a web server would publish it.", "choose another."
            )


def claim_folder(folder: Path, names: Sequence[str], database: Database, header: Header) -> None:
    """Record the files as ours before any is written, so that an interrupted run can be finished by the next."""
    shown = escaped(str(folder))
    with explained("write", folder):
        _check_no_links(folder, [MANIFEST, *names])
        for name in (MANIFEST, *names):
            check_replaceable(folder / name, by_export=name == EXPORT)
        folder.mkdir(parents=True, exist_ok=True)
        earlier = _read_manifest(folder / MANIFEST)
    if earlier and not (earlier.signer == header.signer and _extends(database, earlier.checkpoint)):
        raise LotteryError(
            f"{shown} holds the site of another log, or of a later state of this one.", "publish to another folder."
        )
    ours = set(earlier.files if earlier else ())
    if foreign := [name for name in names if name not in ours and os.path.lexists(folder / name)]:
        raise LotteryError(
            f"{shown} has {counted(len(foreign), 'file')} that lottery did not write and would replace, "
            f"such as {foreign[0]}. Nothing was changed.",
            "move it, or publish to another folder.",
        )
    manifest = _Manifest(header.signer, header.checkpoint, sorted(ours.union(names)))
    write_file(folder / MANIFEST, msgspec.json.encode(manifest))


def write_page(folder: Path, name: str, content: bytes) -> None:
    """An unchanged file is left alone, so that caches and uploads can skip it."""
    path = folder / name
    with explained("write", path):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
            return
    write_file(path, content, durable=False)


def _check_no_links(folder: Path, names: Sequence[str]) -> None:
    """Whoever can write to a site's folder could point a link at any file of the organiser's."""
    root = real_path(folder)
    for part in sorted({part for name in names for part in (Path(name), *Path(name).parents)}):
        path = root / part
        # Resolving also finds a Windows junction, which is no symbolic link.
        if os.path.lexists(path) and (
            path.is_symlink() or real_path(path) != path or not (path.is_file() or path.is_dir())
        ):
            raise LotteryError(
                f"{escaped(str(folder / part))} is a link or a device, which a site is never written through. "
                "Nothing was changed.",
                "remove it, or publish to another folder.",
            )


def _read_manifest(path: Path) -> _Manifest | None:
    if not path.exists():
        return None
    try:
        return msgspec.json.decode(read_file(path, MAX_FILE_BYTES), type=_Manifest)
    except ValueError:
        raise LotteryError(f"{escaped(str(path))} is damaged.", "publish to an empty folder.") from None


def _extends(database: Database, checkpoint: str) -> bool:
    size = parse_checkpoint(checkpoint).size
    with database.reading() as connection:
        return size == 0 or (size <= log_size(connection) and read_checkpoint(connection, size - 1) == checkpoint)
