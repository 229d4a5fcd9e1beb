import io
import json
import re
from pathlib import Path

import pytest

from tests.engine.homes import energy, home
from tools.solve import main

MANUAL = Path(__file__).parents[2] / "docs" / "dev" / "problem-format.md"
HOME = home([0.3, 0.1], energy(1, 2, name="Wärmepumpe"))
TEXT = json.dumps(HOME, indent=1, ensure_ascii=False)
BEST = {"Wärmepumpe": [0, 1]}


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    """Runs the command on files with some contents, and returns its status, plans and complaints."""
    monkeypatch.chdir(tmp_path)

    def run(*contents, options=()):
        names = [f"{index}.json" for index in range(len(contents))]
        for name, content in zip(names, contents, strict=True):
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        status = main([*options, *names])
        out, err = capsys.readouterr()
        return status, [json.loads(line) for line in out.splitlines()], err.splitlines()

    return run


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=repr)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_file_reads_the_same_however_it_was_saved(solve, encoding, line_end):
    status, (plan,), complaints = solve(TEXT.replace("\n", line_end).encode(encoding))

    assert (status, plan["power_kw"], complaints) == (0, BEST, [])


@pytest.mark.parametrize("method", ["joint", "paper"])
def test_plan_has_the_fields_that_a_referee_needs(solve, method):
    _, (plan,), _ = solve(TEXT, options=["--method", method])

    expected = {"problem": "0.json", "power_kw": BEST, "battery_kw": None, "cost": 0.1, "shortfalls": []}
    assert plan.items() >= (expected | {"method": method}).items()
    assert plan["lower_bound"] <= plan["cost"]
    assert plan["seconds"] > 0


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "file: is not JSON: Expecting value (line 1, column 1)"),
        (TEXT[:-1], "file: is not JSON: Expecting ',' delimiter (line"),
        (TEXT.replace("60", "7,5"), "file: is not JSON: Expecting property name enclosed in double quotes (line 3,"),
        (TEXT.encode("cp1252"), f"file: byte {TEXT.index('ä')} is not Unicode text; save the file as UTF-8"),
        ("[" * 10**6, "file: is nested too deeply"),
        ("9" * 10**4, "file: is nested too deeply, or holds a number that is too long"),
        ("[]", "problem: must be an object, not []"),
        ('{"version": 1, "version": 1}', "version: is given twice"),
        (TEXT.replace("0.3", "NaN"), "import_price[0]: must be a finite number"),
        (TEXT.replace("0.3", "0,3"), "export_price: has 2 values, but import_price has 3"),
        (TEXT.replace("0.3", "0," * 10**5 + "0"), "import_price: is too long"),
    ],
    ids=lambda value: value if isinstance(value, str) and ": " in value[:16] and "{" not in value else "",
)
def test_malformed_file_gets_one_line_and_the_others_their_plans(solve, content, complaint):
    status, plans, (line,) = solve(content, TEXT)

    assert (status, [plan["problem"] for plan in plans]) == (2, ["1.json"])
    assert line.startswith(f"0.json: {complaint}")


@pytest.mark.parametrize(("path", "reason"), [("absent.json", "No such file or directory"), (".", "Is a directory")])
def test_path_that_cannot_be_read_is_named(solve, path, reason):
    assert solve(options=[path]) == (2, [], [f"{path}: file: can't be read: {reason}"])


def test_problem_that_cannot_be_met_is_no_error(solve):
    status, (plan,), _ = solve(json.dumps(home([0.1], energy(3, 1))))

    assert status == 0
    assert plan["shortfalls"] == [{"load": "pump", "kind": "energy_missing", "amount": 2, "unit": "kWh", "slot": 0}]


def test_dash_is_standard_input(solve, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))

    _, (plan,), _ = solve(options=["-"])

    assert plan["power_kw"] == BEST


def test_manuals_example_gets_the_plan_that_it_shows(solve):
    problem, expected = re.findall(r"```json\n(.*?)```", MANUAL.read_text(), re.DOTALL)

    _, (plan,), _ = solve(problem)

    rounded = json.loads(json.dumps(plan), parse_float=lambda text: round(float(text), 4))
    assert rounded.items() >= json.loads(expected).items()
