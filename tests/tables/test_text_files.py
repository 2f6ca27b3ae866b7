from decimal import Decimal

import duckdb
import pytest
from tables.tablefiles import PRICES, column, read

from selector.errors import InputError
from selector.tables import Upload, delimited, grid, read_table

LIST = "código;descripción;precio\n0870;Piñón;1,50\n618/4;Retén;2,25\n"
EXPECTED = [("0870", "Piñón", Decimal("1.50")), ("618/4", "Retén", Decimal("2.25"))]


def lines(table):
    assert not table.problems
    return [(row["code"], row["description"], row["price"]) for row in table.rows()]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    assert lines(read(LIST.encode(encoding))) == EXPECTED


def test_a_line_added_in_another_encoding():
    assert lines(read(LIST[:-17].encode() + LIST[-17:].encode("cp1252"))) == EXPECTED


def test_a_dos_code_page_must_be_named():
    with pytest.raises(InputError, match="--encoding cp850"):
        read(LIST.encode("cp850"))
    assert lines(read(LIST.encode("cp850"), encoding="cp850")) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        LIST.replace(";", "\t"),
        LIST.replace(";", "|"),
        LIST.replace(";", " ; "),
        "sep=!\n" + LIST.replace(";", "!"),
        LIST.replace("\n", "\r"),
        LIST.replace("\n", ";;\r\n") + "\x1a",
        LIST.replace("ñ", "n\u0303").replace("0870", '="0870"').rstrip(),
    ],
)
def test_separators_and_line_ends(text):
    assert lines(read(text)) == EXPECTED


def test_titles_blank_rows_and_footers_keep_the_row_numbers():
    table = read(
        'Tarifa 2026\n\ncode,description,price\nA1,"two\nlines",1\n\n,,\ncode,description,price\nA2,,x\n'
        "A3,,3\nTotal,,4\nPrecios sin IVA\n"
    )
    assert [(row.number, row["code"]) for row in table.rows()] == [(4, "A1"), (9, "A3")]
    assert [(problem.row, problem.field, problem.value) for problem in table.problems] == [(8, "price", "x")]
    assert [(aside.number, aside.reason) for aside in table.asides] == [
        (7, "header"),
        (10, "total"),
        (11, "title"),
    ]
    assert table.asides[1].values["price"] == 4
    assert table.layout.titles == ("Tarifa 2026",)


def test_a_product_named_total_is_data():
    assert column(read("code,description,price\nTOTAL EP220,Total Carter oil,9.5\n"), "price") == [9.5]


def test_a_code_without_a_price_is_a_problem():
    assert [problem.row for problem in read("code,price\nVKCH 19021A1,\nA,1\n").problems] == [2]


def test_an_unquoted_decimal_comma_does_not_cut_the_price():
    table = read("code,price\nA,1.5\nB,2,75\n")
    assert column(table, "code") == ["A"]
    assert "more cells than the header" in str(table.problems[0])


def test_a_short_row_is_noted():
    assert "row 3: has fewer cells" in str(read("code,price,description\nA,1,x\nB,2\n").notes[0])


@pytest.mark.parametrize("last", ["B,nut,2", 'B,nut 1/2",2'])
def test_a_stray_quote_does_not_swallow_rows(last):
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        read(f'code,description,price\nA,"bolt,1\n{last}\n')


def test_an_inch_mark_inside_a_cell():
    assert column(read('code,description,price\nA,bolt 1/2" long,1\n'), "description") == ['bolt 1/2" long']


@pytest.mark.parametrize(
    "odd", ["", "\n", "Total;;5\n", "Footer\n", 'X;"a\nb";1\n', "Y;z;1;2\n", 'Z; "a" ;1\n', "W ;a;\t1\n"]
)
def test_the_short_cut_for_large_files_changes_nothing(odd, monkeypatch):
    body = [f"A{n}; part {n} ;{n}.{n % 7}00,5{n % 10} €\n" for n in range(1, 400)]
    text = "Tarifa\n\ncode;description;price\n" + "".join([*body[:300], odd, "B;;#VALUE!\n", *body[300:]])
    slow = read(text)
    monkeypatch.setattr(delimited, "BULK_BYTES", 0)
    quick = read(text)
    assert (quick.rows(), quick.problems, quick.asides) == (slow.rows(), slow.problems, slow.asides)
    assert (quick.rows()[-1]["price"], quick.rows()[-1].currency) == (Decimal("399000.59"), "EUR")


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\n,,\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"<html><table>", "web page"),
        (bytes(range(128)), "not a table"),
    ],
)
def test_files_that_are_no_table(data, said):
    with pytest.raises(InputError, match=f"list.csv: .*{said}"):
        read(data)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_table(tmp_path / "none.csv", PRICES)


@pytest.mark.parametrize(
    ("limit", "said"),
    [("MAX_ROWS", "more than 2 rows"), ("MAX_FILE_BYTES", "larger"), ("MAX_COLUMNS", "2 columns")],
)
def test_limits(limit, said, monkeypatch):
    monkeypatch.setattr(grid, limit, 2)
    with pytest.raises(InputError, match=said):
        read(LIST)


def test_rows_in_the_callers_connection_and_progress():
    database, shares = duckdb.connect(), []
    with read_table(Upload("a", LIST.encode()), PRICES, connection=database, progress=shares.append) as table:
        database.execute(f"CREATE TABLE kept AS SELECT price FROM {table.view}")
        assert table.relation.sum("price").fetchall() == [(Decimal("3.75"),)]
        assert table.count == 2
    assert database.execute("SHOW TABLES").fetchall() == [("kept",)]
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] == 1


def test_a_row_of_dashes_is_blank_and_a_table_without_rows_is_noted():
    table = read("code,price\n-,–\n")
    assert (table.count, table.problems) == (0, ())
    assert "no rows" in str(table.notes[0])
