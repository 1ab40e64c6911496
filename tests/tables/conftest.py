import pytest

from lottery.errors import escaped
from lottery.tables import TableError, TableOptions, read_table


@pytest.fixture
def read(tmp_path):
    """Read a table from text or bytes, with options as keywords."""

    def read_content(content, **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, TableOptions(**options))

    return read_content


@pytest.fixture
def populations(read):
    return lambda content, **options: {unit.name: unit.population for unit in read(content, **options).units}


@pytest.fixture
def refusal(read):
    """Return the message and the hint with which a table is refused."""

    def refused(content, **options):
        with pytest.raises(TableError) as caught:
            read(content, **options)
        message = str(caught.value)
        assert message.endswith(".")
        assert not message[0].isupper()
        assert all(line == escaped(line) for line in message.split("\n"))
        return f"{message}\n{caught.value.hint}"

    return refused
