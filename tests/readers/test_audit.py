"""Every column is used, asked about, warned of, or shown to be harmless. In a table, / ends a row."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import weibnb
from weibnb.cli.lifedata import fit_command

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning", "error::RuntimeWarning")
LIVES = [410, 1620, 880, 2350, 1010, 730, 1290, 1840]
SOME_SUSPENDED = [(410, 410, 1), (620, 620, 1), (880, 880, 1), (950, np.inf, 1), (1200, np.inf, 1)]
INSPECTED = [(0, 100, 3), (100, 200, 5), (200, np.inf, 12)]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "lives.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return weibnb.read(path, **options)

    return read


def intervals(data):
    """Each entry as (last seen working, found failed, units), in order."""
    starts = data.times if data.starts is None else data.starts
    counts = np.ones(len(starts)) if data.counts is None else data.counts
    return sorted(row for row in zip(starts, np.where(data.failed, data.times, np.inf), counts, strict=True) if row[2])


def beside(header, cells, lives=LIVES, first="hours"):
    cells = cells.split(",") if isinstance(cells, str) else cells
    return f"{first},{header}\n" + "\n".join(f"{life},{cell}" for life, cell in zip(lives, cells, strict=True))


def alarms(data):
    """The cautions that come from reading the file, and not from its size or its fit to a Weibull."""
    return [text for text in weibnb.fit(data).cautions() if re.search("column|runouts|rounded|smallest", text)]


def test_the_files_that_were_misread(data):
    cases = json.loads((data / "misread" / "expected.json").read_text())
    assert len(cases) > 40
    for case in cases:
        run = CliRunner().invoke(fit_command, [str(data / "misread" / case["file"]), *case["flags"], "--json"])
        if case["file"] == "row_names_as_lives.csv":  # its lives carry a unit, so there is nothing to ask
            assert json.loads(run.stdout)["columns"] == {"time": case["ask"][0]}
            continue
        if "ask" in case:
            assert isinstance(run.exception, weibnb.DataError), case
            message = str(run.exception).split(case["file"])[1]
            assert all(re.search(rf"(?<!\w){word}\b", message) for word in case["ask"]), message
            continue
        answer = json.loads(run.stdout)
        raised = [text for text in answer["warnings"] if re.search("column|runouts|rounded|smallest", text)]
        assert bool(raised) == ("warn" in case), case
        assert all(word in " ".join(raised) for word in case.get("warn", []))
        for name, expected in case.get("groups", {"": case.get("fit", {})}).items():
            found = answer["groups"][name] if name else answer
            assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-6), case


def test_published_files_raise_no_alarm(data):
    for path in [*data.glob("*.csv"), *data.glob("as_saved/*.csv")]:
        assert alarms(weibnb.read(path, failed=0 if path.stem == "tires" else None)) == [], path.name


@pytest.mark.parametrize(
    "text",
    [
        "hours / 410 / 620 / 880 / 950+ / 1200+",
        "410 / 620 / 880 / 950 + / 1200 +",
        "410, 620, 880, 950+, 1200+",
        "id;Zeit / a;410,0 / b;620 / c;880 / d;950,0+ / e;1.200,0+",
        "unit,cycles / a,410 / b,620 / c,880 / d,>950 / e,> 1200",
        "hours,status / 410,F / 620,F / 880,F / 950+,S / 1200,S",
        "suspensions,failures / 950,410 / 1200,620 / ,880",
        "Failure times (h);Suspension times (h) / 410;950 / 620;1200 / 880;",
        "F,S / 410,950 / 620,1200 / 880,*",
        "serial,failed at,censored at / a,410, / b,,950 / c,620, / d,880, / e,,1200",
        "Unnamed: 0,failures,right censored / 0,410.0,950.0 / 1,620.0,1200.0 / 2,880.0,NaN",
        '"","x","failed" / "7",410,TRUE / "9",620,TRUE / "2",880,TRUE / "4",950,FALSE / "12",1200,FALSE',
        "time\tevent / 1\t410\t1 / 2\t620\t1 / 3\t880\t1 / 4\t950\t0 / 5\t1200\t0",
        "life event / a 410 1 / b 620 1 / c 880 1 / d 950 0 / e 1200 0",
        "X,Bruchlast,failed / 1,410,1 / 2,620,1 / 3,880,1 / 4,950,0 / 5,1200,0",
        "Specimen,Life,Status / -,(cycles),- / a,410,F / b,620,F / c,880,F / d,950,S / e,1200,S",
        "id,time,status / ,-, / a,410,F / b,620,F / c,880,F / d,950,S / e,1200,S",
        "status,time / ,h / F,410 / F,620 / F,880 / S,950 / S,1200",
        "Test 12 / time,temp,status / hours,°C, / 410,20,F / 620,21,F / 880,20,F / 950,22,S / 1200,21,S",
        "hours,status / 410:00,F / 620:00:00,F / 880:00,F / 950:00,S / 1200:00,S",
        "Last Inspected,State F or S,State End Time / 410,F,410 / 620,F,620 / 880,F,880 / 0,S,950 / ,S,1200",
        "lower,upper,code / 410,410,1 / 620,620,1 / 880,880,1 / 950,NA,0 / 1200,NA,0",
    ],
)
def test_one_sample_in_many_layouts(read, text):
    assert intervals(read(text)) == SOME_SUSPENDED


@pytest.mark.parametrize("mark", ["*", "NULL", "NA", "NaN", "None", "-", ".", "#N/A", ""])
def test_open_ends(read, mark):
    assert intervals(read(f"Start,End,Frequency / {mark},100,3 / 100,200,5 / 200,{mark},12")) == INSPECTED
    assert intervals(read(f"n;from;to / 3;{mark};100 / 5;100;200 / 12;200;{mark}")) == INSPECTED


@pytest.mark.parametrize(
    "text",
    [
        "time,is_left_censored,event / 2,TRUE,1 / 3,FALSE,1 / 5,FALSE,0",
        "Left Censored,right_censored,age / yes,no,2 / no,no,3 / no,yes,5",
        "hours / <2 / 3 / 5+",
    ],
)
def test_left_censoring(read, text):
    assert intervals(read(text)) == [(0, 2, 1), (3, 3, 1), (5, np.inf, 1)]


def test_a_list_that_pandas_saved(read):
    assert read(pd.Series([410.5, 620, 880]).to_csv()).times.tolist() == [410.5, 620, 880]


def test_lists_with_their_own_counts(read):
    expected = [(41, 41, 2), (62, 62, 1), (95, np.inf, 4)]
    assert intervals(read("failures,qty,suspensions,qty / 41,2,95,4 / 62,1,,")) == expected
    assert intervals(read("n suspended,suspended,n failed,failed / 4,95,2,41 / ,,1,62")) == expected
    assert intervals(read("Monat,failures,suspensions / 41,2,0 / 62,1,0 / 95,0,4")) == expected


STOPPED = [410, 620, 880, 1010, 1290, 1500, 1500, 1500]
DATES = "2021-09-02,2022-03-15,,2022-08-30,,2021-11-11,2022-01-05,2021-12-24"
ENTERED = [0, 900, 300, 1800, 0, 650, 200, 1100]


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        (beside("delta", "1,1,0,1,0,1,1,1"), "status="),
        (beside("d", "2,2,1,2,1,2,2,2"), "status="),
        (beside("Kennung", "0,3,1,2,0,1,1,2"), "status="),
        (beside("kod", "1,99,1,0,0,1,1,1"), "status="),
        (beside("typ", "-1.0,0.0,0.0,1.0,0.0,-1.0,1.0,0.0"), "status="),
        (beside("reason", "1,2,3,3,1,2,2,3"), "status="),
        (beside("Ergebnis", "Bruch,Riss,Durchläufer,Bruch,Riss,Bruch,Bruch,Riss"), "status="),
        (beside("tulos", "rikki,rikki,ehjä,rikki,ehjä,rikki,rikki,rikki"), "status="),
        (beside("wynik", "pęk,zużycie,pęk,pęk,zużycie,cały,cały,cały", STOPPED), "status="),
        (beside("mark", ",,x,,x,,,"), "status="),
        (beside("Schadensart", "Lager,,Welle,Lager,,Welle,Lager,"), "status="),
        (beside("failure code", "17,,23,17,,41,17,23"), 'failed="filled"'),
        (beside("removed", DATES), "status="),
        (beside("Ausfalldatum", "02.09.2021,15.03.2022,-,30.08.2022,-,11.11.2021,05.01.2022,24.12.2021"), "status="),
        (beside("returned on", "9/2/21,3/15/22,in use,8/30/22,in use,11/11/21,1/5/22,12/24/21"), "status="),
        (beside("comment", "seal,,,no failure,,weld,,"), "status="),
        (beside("comment", ",,,test stopped,,,,"), "status="),
        (beside("Remarks", "leak,hasn't failed,leak,,,,,noisy"), "status="),
        (beside("notes", ",Run-out,,,crack,,,"), "status="),
        (beside("Bemerkung", ",,,kein Bruch,,,,"), "status="),
        (beside("remarque", ",,,toujours en service,,,,"), "status="),
        (beside("notes", ",,,,,keskeytetty,keskeytetty,keskeytetty", STOPPED), "status="),
        (beside("limit", [1500] * 8, STOPPED), "status="),
        ("from,to,x / 0,5,1 / 5,10,0 / 5,10,1 / 10,15,0", "status="),
        ("begin,stop,status / 0,12,1 / 0,30,0 / 5,15,1 / 20,34,0", "entry="),
        (beside("Stück", "1,1,2,1,1,3,1,1"), "count="),
        (beside("kpl", "4,11,35,18,2,7,1,3"), "count="),
        (beside("cases", "120,340,560,410,220,90,60,31", range(100, 900, 100)), "count="),
        ("month,count,withdrawn / 1,3,0 / 2,7,12 / 3,9,30 / 4,5,4", "status="),
        ("months,Reklamationen / 3,12 / 6,40 / 9,33 / 12,61 / 18,20", "count="),
        ("cycles,specimens / 1000,2 / 2500,3 / 4000,5 / 9000,4", "count="),
        (beside("frequency", "20,25,20,30,20,25,25,30", first="cycles"), "count="),
        (beside("disposition", "scrap,scrap,stock,repair,stock,scrap,repair,scrap"), "status="),
        (beside("vaihdettu", "20210902,20220315,,20220830,,20211111,20220105,20211224"), "status="),
        ("time,status,interval_censored / 8,F,1 / 8,F,0 / 9,F,0 / 11,S,0", "left_censored"),
        (beside("ltrunc", [10, 20, 5, 0, 0, 12, 30, 8]), "entry="),
        (beside("lot size", "1,1,20,1,1,50,1,1"), "count="),
        (beside("frequency", [30] * 8), "count="),
        (beside("count", [""] * 8), "count="),
        ("hours,status,k / 5,F,1 / 9,F,1 / 12,S,40 / 14,F,2 / 20,S,25", "count="),
        ("from,to,Rohre / 0,1,4 / 1,2,5 / 2,3,2 / 3,,95", "count="),
        ("load,N / 300,1200 / 320,640 / 340,330", "time="),
        ("S,N / 300,18 / 320,9 / 340,4", "time="),
        (beside("t0", ENTERED), "="),
        (beside("alku", ENTERED), "entry="),
        (beside("vl", [350, 1500, 700, 2100, 900, 650, 1000, 1700]), "entry="),
        (beside("start", [10, 20, 5, 0, 0, 12, 30, 8]), "entry="),
        (beside("left_truncated", "0,1,0,0,1,0,0,0"), "entry="),
        (beside("Festigkeit", "41,62,58,49,55,71,38,66", [3.02, 2.98, 3.01, 3.04, 3, 2.99, 3.03, 3.05], "t"), "time="),
        (beside("sigma", "41,62,58,49,55,71,38,66", [7, 7, 7, 7, 28, 28, 28, 28], "age"), "time="),
        (beside("breakdown kV", "41,62,58,49,55,71,38,66", first="ramp time"), "time="),
        ("a,b,t / 120,130,15 / 90,inf,12 / 135,140,18 / 150,160,9", "start="),
        ("Monat,Ausfälle / 1,3 / 2,7 / 3,42 / 4,5", "time="),
    ],
)
def test_a_column_that_may_change_a_rows_meaning_is_asked_about(read, text, flag):
    header = text.replace(" / ", "\n").split("\n")[0].split(",")
    with pytest.raises(weibnb.DataError, match=flag) as raised:
        read(text)
    assert repr(header[-1]) in str(raised.value)


@pytest.mark.parametrize(
    "text",
    [
        "Einbau;Ausbau;Rep. Stunden / 10.01.2021;02.09.2021;5 / 01.02.2021;15.03.2022;8 / 05.03.2021;01.12.2021;23",
        "in,out,cost / 1/10/2021,9/22/2021,500 / 2/1/2021,3/15/2022,80 / 3/5/2021,12/1/2021,2300",
    ],
)
def test_lives_that_may_be_the_time_between_two_dates(read, text):
    with pytest.raises(weibnb.DataError, match="There are dates in"):
        read(text)
    assert read(text, time=3).units == 3


def test_meter_readings_are_not_inspections(read):
    text = "start_km,end_km / 1000,21000 / 21000,39000 / 5000,35000 / 9000,52000"
    with pytest.raises(weibnb.DataError, match="readings of a meter"):
        read(text)
    assert read(text, start=1, end=2).starts.tolist() == [1000, 21000, 5000, 9000]


def test_each_question_has_an_answer(read):
    assert read(beside("removed", DATES), status="removed", failed="filled").failures == 6
    assert read(beside("notes", ",,,no failure,,,,"), status="notes", failed="empty").failures == 7
    assert read(beside("Kennung", "0,3,1,2,0,1,1,2"), status=2, failed="1,2,3").failures == 6
    assert read(beside("kpl", "4,11,35,18,2,7,1,3"), count="kpl").units == 81
    assert read(beside("alku", ENTERED), entry="alku").entries.tolist() == ENTERED
    assert read(beside("alku", ENTERED), entry="none").entries is None
    assert read("time / 08:30 / 12:15", time="time").times.tolist() == [8.5, 12.25]
    with pytest.raises(weibnb.DataError, match="time of day"):
        read("time / 08:30 / 12:15")


HARMLESS = {
    "serial": "1041,1187,1203,1322,1410,1555,1590,1702",
    "S/N": "A-17,B-02,A-93,C-11,B-45,A-08,C-77,B-31",
    "Nr": "1,2,3,4,5,6,7,8",
    "näyte": "101,102,103,104,105,106,107,108",
    "entry": "1,2,3,4,5,6,7,8",
    "paikka": "3,7,1,8,2,5,4,6",
    "ambient": "21.5,22.0,20.8,23.1,21.9,22.4,20.5,21.1",
    "lämpö": "21,22,20,23,21,22,22,21",
    "T (°C)": "21,-3,0,12,1,0,8,2",
    "humidity %": "45,52,,61,48,55,50,47",
    "speed km/h": "45,52,80,61,48,55,50,47",
    "test frequency (Hz)": "20,20,25,25,20,25,20,25",
    "Hinta": "120,450,80,310,95,200,150,75",
    "load": "300,300,300,300,300,300,300,300",
    "operator": "Ann,Bob,Ann,Ann,Bob,Bob,Ann,Bob",
    "Prüfstand": "1,1,2,1,2,1,1,1",
    "linja": "1,2,3,1,3,2,2,3",
    "erä": "A,B,B,A,A,B,A,B",
    "uuni": "Oven 1,Oven 2,Oven 2,Oven 1,Oven 1,Oven 1,Oven 2,Oven 2",
    "valmistaja": "Bosch,SKF,FAG,SKF,Bosch,FAG,SKF,Bosch",
    "cause": "bearing,seal,shaft,seal,bearing,seal,shaft,seal",
    "notes": "cracked,,seal replaced,,re-measured,,noisy before failure,",
    "comment": ",checked,,,,checked,,",
    "Remarks": "no leak,suspension arm bent,,not inspected,,,removed after failure,",
    "huomautus": ",vuoto,,,melua,,,",
    "test date": "2021-09-02,2021-09-02,2021-09-03,2021-09-03,2021-09-07,2021-09-07,2021-09-08,2021-09-08",
    "logged": "08:30,09:10,14:45,07:55,16:20,11:05,10:00,13:30",
    "year": "2019,2020,2019,2021,2020,2021,2019,2020",
    "median rank": "0.083,0.679,0.321,0.917,0.44,0.202,0.56,0.798",
    "vrk": ",".join(f"{life / 24:.1f}" for life in LIVES),
    "ln(t)": ",".join(f"{np.log(life):.2f}" for life in LIVES),
    "spare": ",,,,,,,",
}


@pytest.mark.parametrize("header", HARMLESS)
@pytest.mark.parametrize("with_status", [False, True])
def test_a_harmless_column_is_named_and_raises_nothing(read, header, with_status):
    lives = [f"{life},{'FFFSFFSF'[row]}" for row, life in enumerate(LIVES)] if with_status else LIVES
    data = read(beside(header, HARMLESS[header], lives, "hours,status" if with_status else "hours"))
    assert (data.times.tolist(), data.units, data.failures) == (LIVES, 8, 6 if with_status else 8)
    assert alarms(data) == []
    assert re.search(rf"not used: {re.escape(repr(header))} \(\w", data.notes[-1])


def fleet(rng, n):
    """An ordinary table of field data, none of whose columns bears on the lives."""
    hours = np.round(3000 * rng.weibull(rng.uniform(0.8, 4), n) + 1, int(rng.integers(2)))
    installed = pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(0, 900, n), "D")
    columns = {
        "serial": rng.choice(90_000, n, replace=False) + 10_000,
        "installed": installed,
        "last seen": installed + pd.to_timedelta(np.ceil(hours / rng.uniform(4, 20, n)), "D"),
        "site": rng.choice(["Oslo", "Lyon", "Graz"], n),
        "sää": np.round(rng.normal(21, 2, n), int(rng.integers(2))),
        "paine": np.round(rng.uniform(2, 9, n), 1),
        "cavity": rng.integers(1, 5, n),
        "remarks": rng.choice(["", "", "", "seal replaced", "noisy", "see report"], n),
    }
    kept = {name: columns[name] for name in rng.choice(list(columns), 4, replace=False)}
    if rng.random() < 0.5:
        kept["status"] = np.where((rng.random(n) < 0.6) | (hours <= np.sort(hours)[1]), "failed", "suspended")
    frame = pd.DataFrame({"operating hours": hours, **kept})
    return frame.sort_values("operating hours") if rng.random() < 0.5 else frame


def test_ordinary_tables_seldom_raise_an_alarm(read):
    rng, raised = np.random.default_rng(1), []
    for n in [6, 12, 30, 150] * 30:
        try:
            raised += alarms(read(fleet(rng, n).to_csv(index=False)))
        except weibnb.DataError as error:
            raised.append(str(error))
    assert len(raised) <= 2, raised


@pytest.mark.parametrize(
    ("header", "names"),
    [("supplier", ["Acme", "Borg"]), ("Spannung", [280, 300, 320]), ("x", ["A", "B"]), ("lot", range(101, 121))],
)
@pytest.mark.parametrize("size", [8, 400])
def test_groups_whose_lives_differ(read, header, names, size):
    rng = np.random.default_rng(size)
    groups = rng.permutation(np.repeat(np.arange(len(names)), size))
    lives = np.round(1000 * rng.weibull(3, len(groups)) * np.where(groups == 0, 4, 1), 1)
    text = beside(header, np.array(names)[groups], lives)
    (alarm,) = alarms(read(text))
    assert f'by="{header}"' in alarm
    assert [alarms(group) for group in read(text, by=header).groups.values()] == [[]] * len(names)


def test_other_ways_for_groups_to_differ(read):
    rng = np.random.default_rng(2)
    shapes = np.round(1000 * rng.weibull(np.repeat([1, 5], 30)), 1)
    assert "'lot'" in alarms(read(beside("lot", np.repeat(["p", "q"], 30), shapes)))[0]
    never_fails = [f"{hours:.0f},F,1,north" for hours in 900 * rng.random(15) + 1] + [
        "1000,S,85,north",
        "1000,S,100,south",
    ]
    assert "'site'" in alarms(read("hours,status,count,site\n" + "\n".join(never_fails)))[0]
    failing = [f"{life},F,{'ab'[life % 2]}" for life in (211, 340, 415, 520, 611, 700, 821, 906)]
    for last, warned in [("ceramic", True), ("no fault", False)]:
        text = "\n".join(["hours,status,liner", *failing, *[f"1200,S,{last}"] * 9])
        assert any("'liner'" in alarm for alarm in alarms(read(text))) == warned
    stress = np.round(rng.uniform(200, 400, 40), 1)
    lives = np.round(1e6 * (stress / 200) ** -6 * rng.weibull(3, 40))
    assert "high values of column 'sigma'" in alarms(read(beside("sigma", stress, lives)))[0]


@pytest.mark.parametrize(
    ("lives", "suspect"),
    [
        ([412, 655, 731, 908, 1000, 1000], True),
        ([31, 47, 52, 66, 168, 168, 168, 168], True),
        ([1, 2, 2, 3, 3, 3, 4, 4, 5, 5, 5, *[6] * 14], True),
        ([412, 655, 731, 908, 1000], False),
        ([412, 655, 731, 908, 908], False),
        ([100, 200, 200, 300, 300, 300], False),
    ],
)
def test_lives_that_pile_up_at_the_largest(read, lives, suspect):
    text = "cycles\n" + "\n".join(map(str, lives))
    assert any("runouts" in alarm for alarm in alarms(read(text))) == suspect
    assert not any("runouts" in alarm for alarm in alarms(read(text, status="none")))
