"""Databases that others have set up, and the ways to name one."""

import socket
from itertools import count
from urllib.parse import urlsplit

import pytest

from lottery import Home, LotteryError, export_transcript
from lottery.store.postgresql_url import parse_server
from tests.support import opened

psycopg = pytest.importorskip("psycopg", reason="the extra `postgres` is not installed")


@pytest.mark.parametrize(
    "text",
    [
        "postgresql://",
        "postgres://localhost:5433",
        "postgresql://user:se%40cret@localhost/my%20db",
        "postgresql://other@localhost/db?connect_timeout=3&application_name=a+b",
        "postgresql://host1:123,host2:456/db?target_session_attrs=any",
        "postgresql://host1,host2:456/db",
        "postgresql:///db?host=localhost&port=5433",
        "postgresql://[::1]:5433/db",
        "postgresql://%2Fvar%2Flib%2Fpostgresql/db",
        "postgresql://localhost/db?user=me@office&password=a@b",
        "postgresql://localhost/db?ssl=true",
        "postgresql://?service=office",
        "postgresql://localhost/db?options=-c%20search_path%3Dlottery",
        "host=localhost dbname = 'my db' password='a b'",
    ],
)
def test_a_url_means_what_it_means_to_libpq(text):
    assert parse_server(text).parameters == psycopg.conninfo.conninfo_to_dict(text)


@pytest.mark.parametrize(
    ("text", "parameters"),
    [
        ("postgresql+psycopg2://u:a/b?c=d%@h/db", {"user": "u", "password": "a/b?c=d%", "host": "h", "dbname": "db"}),
        ("postgresql://h?options=-c+search_path=s", {"host": "h", "options": "-c search_path=s"}),
        ("postgresql://?host=a:1&host=b:2", {"host": "a,b", "port": "1,2"}),
    ],
)
def test_sqlalchemys_forms_are_read_too(text, parameters):
    assert parse_server(text).parameters == parameters


@pytest.mark.parametrize(
    "tail",
    ["&password=hunter2", ";Pwd=hunter2", "?sslmode=disable?password=hunter2", "?password=a&hunter2", "?hunter2=",
     "?password:hunter2", "%20hunter2", "&pasword=hunter2", "?user=me:hunter2", "?password=hunter2%00", "\0hunter2"],
)  # fmt: skip
def test_a_mistyped_url_does_not_show_its_password(lottery, postgresql_url, tail):
    ran = lottery("log", "list", "--db", postgresql_url + tail, status=2)
    assert ran.err.startswith("Error:")
    assert "hunter2" not in ran.out + ran.err


def test_a_second_server_and_keywords_reach_the_same_log(postgresql_url):
    id_, url = opened(Home(db=postgresql_url)).id, urlsplit(postgresql_url)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"{url.hostname}:{url.port}"
        two = postgresql_url.replace(address, f"127.0.0.1:{closed.getsockname()[1]},{address}")
        for text in (two, psycopg.conninfo.make_conninfo(postgresql_url, connect_timeout=5)):
            assert export_transcript(id_, home=Home(db=text)).id == id_


def test_reading_makes_no_table_and_names_the_database(lottery, postgresql_url):
    name = postgresql_url.rpartition("/")[2]
    assert name in lottery("log", "checkpoint", "--db", postgresql_url, status=2).err
    assert name in lottery("export", "0123456789ab", "--db", postgresql_url, status=2).err
    with psycopg.connect(postgresql_url) as connection:
        assert not connection.execute("SELECT * FROM pg_tables WHERE schemaname = 'public'").fetchall()


@pytest.mark.parametrize(
    "theirs",
    [f"CREATE TABLE alembic_version AS SELECT '{revision}' AS version_num" for revision in ("ae1027a6acf", "0001")]
    + ["CREATE TABLE entries (id int)"],
)
def test_another_applications_database_is_named_as_that_and_can_be_shared(postgresql_url, theirs):
    with psycopg.connect(postgresql_url) as connection:
        connection.execute(f"{theirs}; CREATE SCHEMA lottery")
    with pytest.raises(LotteryError, match="another application's") as refusal:
        opened(Home(db=postgresql_url))
    option = "?options=-csearch_path%3D"
    assert option in refusal.value.hint
    id_ = opened(Home(db=f"{postgresql_url}{option}lottery")).id
    assert export_transcript(id_, home=Home(db=f"{postgresql_url}{option}lottery")).id == id_


def test_an_id_is_found_under_a_danish_collation(postgresql_url):
    server, _, name = postgresql_url.rpartition("/")
    with psycopg.connect(f"{server}/postgres", autocommit=True) as admin:
        admin.execute(f"DROP DATABASE {name}")
        admin.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING UTF8 LOCALE_PROVIDER icu ICU_LOCALE 'da'")
    with psycopg.connect(postgresql_url) as connection:
        assert connection.execute("SELECT 'aa' > 'z'").fetchone() == (True,)
    home = Home(db=postgresql_url)
    # Danish reads aa as one letter, after z, so a prefix that ends between the two leaves its range.
    commitment = next(made for seats in count(1) if "aa" in (made := opened(home, seats).commitment)[11:])
    prefix = commitment[: commitment.index("aa", 11) + 1]
    assert export_transcript(prefix, home=home).commitment == commitment
