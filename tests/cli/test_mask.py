import json

import pytest

TANAKA, SUZUKI = "田中さんは昨日、東京へ行った。", "鈴木さんは今日、大阪に着いた。"


@pytest.mark.parametrize(
    ("options", "masked"),
    [
        ("", "[PERSON]さんは昨日、[LOCATION]へ行った。"),
        ("--labels DATE,PERSON --style character", "**さんは**、東京へ行った。"),
        ("-l PERSON --character ■", "■■さんは昨日、東京へ行った。"),
    ],
)
def test_everything_else_stays_as_it_was(cli, options, masked):
    assert (
        cli(f"mask -m MODEL {options}", f" \r\n{TANAKA}\r{TANAKA}").out
        == f" \r\n{masked}\r{masked}"
    )


@pytest.mark.parametrize("options", ["", "--jobs 2", "--whole"])
def test_pseudonyms_last_through_a_file_and_no_further(cli, options):
    files = {"a": f"{TANAKA}\n{SUZUKI}\n{TANAKA}", "b": SUZUKI}
    out = cli(f"mask -m MODEL a b --style pseudonym {options}", files=files).out
    assert [line[:10] for line in out.splitlines()] == [f"[PERSON_{n}]" for n in (1, 2, 1, 1)]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("a.csv", 'id,"本文",x\r\n"007",{},=1+1\r\n2,"{}\n""a""","a,b"\r\n3\r\n'),
        ("a.csv", "April's calls\n\nid;本文\n1,5;{}\n"),
        ("a.csv", "本文\n{}\n\n{}\n"),
        ("a.csv", "id,本文\r\n1,{}\r\n\r\n2,{}\r\n"),
        ("a.csv", "本文,,\nid,本文,x\n1,{},a\n"),
        ("a.csv", "本文,,\n{},1,2\n"),
        ("a.csv", 'id,"受付\n日\n時",本文\n1,2,{}\n'),
        ("a.csv", 'id,"本\n文"\n1,{}\n'),
        ("a.csv", '5" disks\nid,本文\n1,{}\n'),
        ("a.tsv", 'id\t本文\n"open\t{}\n"a" b\t{}5"\n'),
    ],
)
def test_a_table_changes_only_in_the_names(cli, name, table):
    table = table.replace("{}", TANAKA)
    result = cli(f"mask -m MODEL {name} --column 本文 -l PERSON", files={name: table})
    assert result.out == table.replace("田中", "[PERSON]")


def test_the_columns_of_a_row_share_their_pseudonyms(cli):
    table = f"a,b\n{TANAKA},{SUZUKI}\n{SUZUKI},{SUZUKI}\n"
    out = cli("mask -m MODEL --column a --column b --style pseudonym", table).out
    cells = [cell[:10] for line in out.splitlines()[1:] for cell in line.split(",")]
    assert cells == [f"[PERSON_{n}]" for n in (1, 2, 1, 1)]


def test_a_masked_cell_is_no_formula(cli):
    out = cli("mask -m MODEL --column a -l PERSON --character =", f"a\n{TANAKA}\n").out
    assert out == "a\n'==さんは昨日、東京へ行った。\n"


def test_old_spans_do_not_give_the_names_away(cli):
    line = json.dumps({"id": 1, "text": TANAKA, "spans": [{"text": "田中"}]})
    records = cli("mask -m MODEL --input-format jsonl", line).records
    assert records == [{"id": 1, "text": "[PERSON]さんは昨日、[LOCATION]へ行った。"}]


def test_a_name_in_one_column_is_masked_in_the_others(cli):
    files = {"names.tsv": "東雲 ぽよ\tPERSON\n"}
    command = "mask -m MODEL --column a --column b --dictionary names.tsv"
    assert (
        cli(command, "a,b\nそれはぽよのだ,東雲 ぽよ\n", files).out
        == "a,b\nそれは[PERSON]のだ,[PERSON]\n"
    )


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (json.dumps({"text": TANAKA}), "--input-format jsonl"),
        ("Subject: =?UTF-8?B?55Sw5Lit?=", "mail"),
        ("GET /?name=%E7%94%B0%E4%B8%AD", "percent-encoded"),
    ],
)
def test_encoded_names_are_warned_about_once(cli, text, advice):
    assert cli("mask -m MODEL", f"{text}\n{text}\n").err.count(advice) == 1
    assert cli("mask -m MODEL", TANAKA).err == ""


def test_quotes_that_swallow_rows_of_tsv_are_warned_about(cli):
    err = cli("mask -m MODEL --column b", 'a\tb\n"x\t1\ny"\t2\n').err
    assert "line 2: quotes make one row of the lines up to 3" in err
