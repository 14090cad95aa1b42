import pytest

from stimuli.errors import InputError
from stimuli.tables import parse_number, read_rows, read_table, table_of


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(text.encode(encoding))
        rows = read_rows(path, ["name", "level_db"], limit_mb=1)
        return [(row.required_text("name"), row.number("level_db", -90, 90)) for row in rows]

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,level_db\nJürgen,-7.5\n007,\n", "utf-8"),
        ("Name;Level (dB)\r\nJürgen;-7,5\r\n007;n/a\r\n", "cp1252"),
        ("NAME\tLEVEL_DB\r\nJürgen\t−7,5\r\n007\r\n", "utf-16"),
        (
            "sep=;\nMy results, May;;\n;;\nname;level_db;\n\nJürgen;-7.5;\n;;\n007;NA;\n",
            "utf-8-sig",
        ),
        ('"name", "level_db"\n"Jürgen", "-7,5"\n 007 , \n', "utf-8"),
        ("name,level_db\rJürgen,-7.5E+00\rname,level_db\r007,", "utf-8"),
    ],
)
def test_a_table_reads_alike_however_it_was_saved(read, text, encoding):
    assert read(text, encoding) == [("Jürgen", -7.5), ("007", None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\nname;level_db\n\na;loud\n", "row 5, column level_db: 'loud' is not a number"),
        ('name,level_db\n"two\nlines",1\nb,inf\n', "row 3, column level_db: 'inf' is not a number"),
        ("name,level_db\na,91\n", "row 2, column level_db: '91' is above 90"),
        ("name,level_db\n,1\n", "row 2, column name: the cell is empty"),
        ("name,level_db\na,-7,5\n", "row 2: 3 cells under 2 column names"),
        ('name,level_db\n"a,1\nb,2\n', "row 2: a quotation mark"),
        ("name,level\na,1\n", "has no column level_db"),
        ("name,level_db,Name\n", "two columns named name"),
        ("\n\n", "is empty"),
        pytest.param("name,level_db\n" + "a,1\n" * 300_000, "limit of 1 MB", id="oversized"),
    ],
)
def test_a_fault_is_named_by_file_and_place(read, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 1234.5) for text in ("1,234.5", "1.234,5", "1\N{NO-BREAK SPACE}234,5", "1234,5")),
        ("1,234", 1.234),
        ("−60 °", -60),
        *((text, None) for text in ("1.234.5", "1_000", "1e999", "12.5.2026", "-")),
    ],
)
def test_numbers_are_read_as_any_locale_writes_them(text, value):
    assert parse_number(text) == value


def test_a_column_is_found_under_the_best_of_its_names():
    names = {"name": ["Subject", "who"]}
    cells = [["Results"], ["who", "name", "subject"], [], ["a", "b", "c"]]
    text = "\n".join(map(";".join, cells)).encode()
    for table in (
        read_table(text, ["name"], limit_mb=1, names=names),
        table_of(cells, ["name"], source="Sheet 1", names=names),
    ):
        [row] = table
        assert [row.text(column) for column in ("who", "original_name", "name")] == ["a", "b", "c"]
        assert (table.renamed, row.position) == ({"name": "subject"}, 4)


def test_a_header_alone_is_refused():
    with pytest.raises(InputError, match="The list has a header, but no rows"):
        read_table(b"name\n\n", ["name"], limit_mb=1, source="The list")
