"""Individual homework, from the class list to the key."""

import csv
import unicodedata
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import optimize, stats

import weibull as wb
from tools.homework.__main__ import main
from tools.homework.class_list import HomeworkError, Student, read
from tools.homework.files import KEY
from tools.homework.problem import answers, draw

NAMES = ["Ana Bulić", "Jiří Dvořák", "حسن کریمی", "李雷"]
AWKWARD = [
    *("CON", "nul.txt", "..", "../up", "a/b", "a\\b", "a:b?", "Ana", "ANA", "Jr."),
    *("=1+1", "+1", "-x", "@sum", "x;=1+1", "<b>Al</b> & $name", "007", "李" * 200),
]


@pytest.fixture
def run(tmp_path):
    def run(text, out="out", *options):
        (tmp_path / "class.csv").write_text(text, "utf-8")
        main([str(tmp_path / "class.csv"), "--out", str(tmp_path / out), *options])
        return tmp_path / out

    return run


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in found}


def key_of(out):
    with (out / KEY).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("heading", [[], ["Name"], ["", " Jméno "]])
def test_a_list_reads_the_same_however_it_was_saved(encoding, heading):
    text = unicodedata.normalize("NFD", " \r\n\r\n".join(heading + NAMES))
    assert read(text.encode(encoding)) == ([Student(name) for name in NAMES], [])


@pytest.mark.parametrize(
    ("text", "student"),
    [
        ("name,id\nJan Novák,007", Student("Jan Novák", "007")),
        ("Student ID;Group;Full name\n;;\n7;B;Novák, Jan", Student("Novák, Jan", "7")),
        ("Surname\tFirst name\tid\nNovák\tJan\t7", Student("Jan Novák", "7")),
        ("Name,Surname\nJan,Novák", Student("Jan Novák")),
        ('id,name,notes\n7,"Novák, Jan","two\nlines"', Student("Novák, Jan", "7")),
        ("No,Name\n1,Jan Novák", Student("Jan Novák")),
        ("name,id\nJan Novák", Student("Jan Novák")),
        ("name\nNovák, Jan", Student("Novák, Jan")),
        ("Novák, Jan", Student("Novák, Jan")),
        ("s123,Jan Novák", Student("Jan Novák", "s123")),
        ("Novák, Jan;123", Student("Novák, Jan", "123")),
        ('Jan "Honza" Novák', Student('Jan "Honza" Novák')),
    ],
)
def test_columns(text, student):
    assert read(text.encode()) == ([student], [])


def test_a_title_is_passed_over_aloud(run, capsys):
    assert len(key_of(run("Reliability, autumn\n\nname,id\nAna,5"))) == 1
    assert "Reliability, autumn" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no students"),
        (b"name\n\n", "no students"),
        (b"Nom\n", "no students"),
        (b"Ana\nBo\n\n Ana ", "lines 1 and 4 have the same name Ana"),
        (b"name,id\nAna,7\nBo,7", "lines 2 and 3 have the same id 7"),
        (b"id,who\n7,Ana", 'none is "name"'),
        (b"Ana\nB\0o\n", "line 2 holds the control character"),
        (b"name,id\n,7", "line 2 has no name"),
        (b"name,id\nNovak, Jan,7", "line 2 has more cells"),
        (b'name\nAna\n"Bo\nCy', "line 3.*quotation mark"),
        (b"1,Ana\n2,Bo", "count the lines"),
        ("Jiří".encode("cp1250"), "--encoding"),
        (b"PK\x03\x04", "CSV UTF-8"),
        (b"Ana\nB\x1bo", "line 2 holds the control character"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(HomeworkError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("Nachname;Vorname;Matrikelnummer", "Muster;Anna;1001\nBeispiel;Bernd;1002"),
        ("Nom;Prénom;Groupe", "Roux;Léa;A\nPetit;Luc;B"),
        ("Nom de l’étudiant", "Léa Roux\nLuc Petit"),
        ('"Apellidos y nombre"', '"Ruiz, Ana"\n"Gil, Luis"'),
        ("Imię i nazwisko", "Jan Kowalski\nEwa Nowak"),
        ("ADI SOYADI", "Ali Kaya\nEce Demir"),
        ("Ф.И.О.", "Иванов Иван\nПетрова Анна"),
        ("Họ và tên", "Lê An\nTrần Bình"),
        ("姓名", "李雷\n韩梅梅"),
        ("学号,姓名", "2021001,李雷\n2021002,韩梅梅"),
        ("이름", "김민수\n이서연"),
        ("الاسم الكامل", "ليلى حسن\nعمر علي"),
    ],
)
def test_headings_in_another_language_are_passed_over_aloud(headings, rows):
    students, passed = read(f"\n{headings}\n{rows}\n".encode())
    assert (len(students), passed) == (2, [headings])
    assert read(rows.encode()) == (students, [])


@pytest.mark.parametrize(
    "text",
    [
        "Zuverlässigkeit, Herbst\n\nNachname;Vorname\nMuster;Anna",
        "Nom;Groupe\nRoux;A",
        "Cyfenw;Enw;Rhif\nJones;Siân;1001\nEvans;Rhys;1002",
        "Dosbarth\nCyfenw;Enw;Rhif\nJones;Siân;1001",
    ],
)
def test_doubtful_headings_are_refused(text):
    with pytest.raises(HomeworkError, match="delete it and any title"):
        read(text.encode())


@pytest.mark.parametrize(
    "text", ["Nimi Okafor\nAd de Vries", "Okafor,Nimi,17\nBo,18", "Bo\nOkafor, Nimi"]
)
def test_a_name_that_is_also_a_heading_is_kept(text):
    assert len(read(text.encode())[0]) == 2


def test_the_first_student_is_named_in_case_it_is_a_heading(run, capsys):
    run("Enw\nAled Jones")
    assert "The first is 'Enw'" in capsys.readouterr().out


@pytest.mark.parametrize("text", ["Ana\nBo,17\nCy,18", "Bo,17\nCy,18\nNovák, Jan"])
def test_one_student_may_lack_an_id(text):
    assert sorted(student.id for student in read(text.encode())[0]) == ["", "17", "18"]


def test_a_code_page_can_be_named():
    assert read("Jiří".encode("cp1250"), "cp1250")[0] == [Student("Jiří")]


def test_a_missing_list_or_a_file_as_the_folder_gets_a_message(run, tmp_path):
    with pytest.raises(SystemExit, match=r"absent\.csv: No such file"):
        main([str(tmp_path / "absent.csv")])
    with pytest.raises(SystemExit, match=r"class\.csv"):
        run("Ana", "class.csv")
    assert (tmp_path / "class.csv").read_text() == "Ana"


def test_order_does_not_matter_and_the_seed_does(run):
    first = files_in(run("\n".join(NAMES)))
    assert files_in(run("\n".join(reversed(NAMES)), "reversed")) == first
    other = files_in(run("\n".join(NAMES), "other", "--seed", "resit"))
    data = [f[path] for f in (first, other) for path in f if path.name == "data.csv"]
    assert len(set(data)) == 2 * len(NAMES)


def test_adding_a_student_changes_only_the_key(run):
    out = run("\n".join(NAMES))
    before, rows = files_in(out), key_of(out)
    after = files_in(run("\n".join(["Aaron", *NAMES])))
    assert [path for path in before if after[path] != before[path]] == [KEY]
    assert len(after) == len(before) + 2
    assert key_of(out)[1:] == rows


def test_namesakes_with_ids_get_their_own_data(run):
    data = run("name,id\nAna,1\nAna,2").rglob("data.csv")
    assert len({path.read_bytes() for path in data}) == 2


def test_nothing_of_the_users_is_lost(run, capsys):
    out = run("Ana\nBo")
    before = files_in(out)
    with pytest.raises(SystemExit, match="Nothing was written"):
        run("Ana\nBo\nCy", "out", "--seed", "new")
    assert files_in(out) == before

    for marks in (b"marks\r\n", b"more marks\r\n"):
        (out / KEY).write_bytes(before[KEY] + marks)
        run("Ana")
    kept = set(files_in(out).values())
    assert {before[KEY] + b"marks\r\n", before[KEY] + b"more marks\r\n"} <= kept
    assert {before[path] for path in before if path != KEY} <= kept
    assert "belongs to nobody" in capsys.readouterr().err


def test_awkward_names_are_safe_and_stay_text(run):
    out = run("name,id\n" + "".join(f'"{name}",\n' for name in AWKWARD))
    folders = [path.name for path in (out / "students").iterdir()]
    assert len({name.casefold() for name in folders}) == len(AWKWARD)
    for name in folders:
        assert name.replace("-", "").isalnum()
        assert 10 < len(name.encode()) < 100
    for row in key_of(out):
        cells = [part for text in row.values() for part in text.split(";")]
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
        words, parser = [], HTMLParser()
        parser.handle_data = words.append
        folder = out / "students" / row["folder"].lstrip("'")
        parser.feed((folder / "task.html").read_text("utf-8"))
        assert row["name"].replace("'", "") in set(words) & set(AWKWARD)


def test_the_key_agrees_with_scipy_on_the_files_as_written(run):
    out = run("\n".join(NAMES))
    for row in key_of(out):
        folder = out / "students" / row["folder"]
        assert sorted(p.name for p in folder.iterdir()) == ["data.csv", "task.html"]
        warranty = int(row["4 warranty (h)"])
        assert f"{warranty:,} hours" in (folder / "task.html").read_text("utf-8")
        data = wb.read_life_data(folder / "data.csv")
        censored = stats.CensoredData(data.failures, right=data.right)
        shape, _, scale = stats.weibull_min.fit(censored, floc=0)
        life = stats.weibull_min(shape, scale=scale)
        alone = stats.weibull_min(*stats.weibull_min.fit(data.failures, floc=0))

        def excess(b, data=data, life=life):
            """Twice the fall of the profile log-likelihood, less its 90% point."""
            total = np.sum(np.r_[data.failures, data.right] ** b)
            held = stats.weibull_min(b, scale=(total / data.failures.size) ** (1 / b))
            top, here = (
                d.logpdf(data.failures).sum() + d.logsf(data.right).sum()
                for d in (life, held)
            )
            return 2 * (top - here) - stats.chi2.ppf(0.9, 1)

        expected = {
            "1 failed": data.failures.size,
            "1 running": 40 - data.failures.size,
            "2 shape": shape,
            "2 scale (h)": scale,
            "3 B10 life (h)": life.ppf(0.1),
            "4 share failing": life.cdf(warranty),
            "5 shape from": optimize.brentq(excess, 0.1, shape),
            "5 shape to": optimize.brentq(excess, shape, 20),
            "6 B10 life from failures alone (h)": alone.ppf(0.1),
        }
        assert {h: float(row[h]) for h in expected} == pytest.approx(expected, rel=6e-4)
        assert (row["5 wear-out shown"] == "yes") == (expected["5 shape from"] > 1)


def test_every_data_set_is_censored_and_has_an_estimate_near_its_truth():
    keys = [answers(draw(str(seed))) for seed in range(100)]
    assert min(key["1 running"] for key in keys) >= 5
    covered = [k["5 shape from"] < k["true shape"] < k["5 shape to"] for k in keys]
    assert 80 <= sum(covered) <= 98
