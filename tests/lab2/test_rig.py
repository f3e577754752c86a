"""The rig's rules, each on a small system whose answers follow from the physics."""

import pytest
from lab2.bench import bench, letters

from aerorel import InputError, LimitError, lab2

VALVE = '{ type = "electrical.solenoid-valve", rest = "closed" }'
CUT_OFF = '{ type = "electrical.solenoid-valve", rest = "open" }'


def expect(system, cases, design=None):
    assert {failed: letters(system, failed, design) for failed in cases} == cases


def test_a_fuse_isolates_a_leak_and_a_restrictor_does_not(tmp_path):
    system = bench(
        tmp_path,
        'f = "hydraulic.fuse"; r = "hydraulic.restrictor"; a = "hydraulic.cylinder";'
        ' b = "hydraulic.cylinder"',
        {"A": "a lost", "B": "b lost", "C": "supply drained"},
        'ends.supply = "Supply"',
        hydraulic="supply > f > a; supply > r > b",
    )
    cases = {"a.leak": "A", "b.leak": "ABC", "f.open": "", "f.open a.leak": "ABC", "f.shut": "A"}
    expect(system, cases | {"r.clog": "B", "a.jam": "A"})
    assert "fuse f closes" in system.test("a.leak").why


def test_a_check_valve_keeps_a_store_from_a_leak_before_it(tmp_path):
    system = bench(
        tmp_path,
        'c = "air.compressor"; v = "air.check-valve"; b = "air.bottle"; j = "air.joint";'
        ' g = "air.charging-valve"; w = "air.check-valve"',
        {"A": "j lost"},
        air="c > v > j; b > j; g > w > j",
    )
    expect(system, {"c.leak": "", "c.leak v.open": "A", "v.leak": "A", "c.stop b.ice": "A"})
    expect(system, {"b.ice": "", "b.leak": "A", "g.open": "", "g.open w.open": "A"})


def test_a_leak_beyond_a_shuttle_valve_drains_both_supplies(tmp_path):
    system = bench(
        tmp_path,
        'a = "hydraulic.joint"; b = "hydraulic.joint"; s = "hydraulic.shuttle-valve";'
        ' c = "hydraulic.cylinder"',
        {"A": "c lost", "B": "c lost via a", "C": "b drained"},
        hydraulic="a, b > s > c",
    )
    expect(system, {"a.leak": "B", "b.leak": "C", "c.leak": "ABC", "s.jam": "AB"})


def test_a_shuttle_valve_lets_air_back_up_a_hydraulic_line(tmp_path):
    system = bench(
        tmp_path,
        'a = "hydraulic.joint"; b = "air.bottle"; s = "hydraulic.shuttle-valve";'
        f' c = "hydraulic.cylinder"; v = {VALVE}; w = {VALVE}',
        {"A": "c lost", "B": "b drained", "C": "c runs"},
        hydraulic="a > v > s > c",
        air="b > w > s",
    )
    expect(system, {"a.leak": "", "b.leak": "B", "a.leak b.ice": "A", "c.leak": "AB"})
    expect(system, {"v.open": "C", "w.open": "C"})


def test_an_accumulator_that_loses_its_gas_loses_no_fluid(tmp_path):
    system = bench(
        tmp_path,
        'a = "hydraulic.accumulator"; g = "hydraulic.gauge"; j = "hydraulic.joint";'
        ' v = "hydraulic.check-valve"',
        {"A": "j lost", "B": "a lost"},
        hydraulic="v > j; a > j",
        air="a > g",
    )
    expect(system, {"g.leak": "B", "a.leak": "AB", "g.leak v.shut": "AB", "g.dead": ""})


def test_a_pump_in_a_tank_spills_into_it(tmp_path):
    pump = '{ type = "fuel.boost-pump", modes = { leak = "spills" } }'
    system = bench(
        tmp_path,
        f't = "fuel.tank"; a = {pump}; b = "fuel.boost-pump"; u = "fuel.check-valve";'
        ' v = "fuel.check-valve"; j = "fuel.joint"',
        {"A": "j lost"},
        fuel="t > a > u > j; t > b > v > j",
    )
    expect(system, {"a.leak": "", "b.leak": "A", "a.leak u.open": "A", "a.leak b.stop": "A"})


def test_a_short_stops_at_its_fuse_and_a_leak_is_no_short(tmp_path):
    system = bench(
        tmp_path,
        'b = "fuel.battery"; f = "fuel.fuse"; c = "fuel.coil"; p = "fuel.starting-pump";'
        ' s = { type = "fuel.button", rest = "closed" }',
        {"A": "c lost", "B": "p lost", "C": "c runs"},
        electrical="b > s > f > c; s > p",
    )
    expect(system, {"c.short": "A", "c.short f.holds": "AB", "p.leak": "B", "s.stuck": "C"})


def test_valves_in_series_must_both_open_and_the_worst_moment_counts(tmp_path):
    system = bench(
        tmp_path,
        f'a = {VALVE}; b = {VALVE}; c = "air.cylinder"',
        {"A": "c runs"},
        air="a > b > c",
    )
    expect(system, {"a.open": "", "b.open": "", "a.open b.open": "A", "a.open b.open c.leak": "A"})
    expect(system, {"a.open a.shut b.open": "A"})
    assert "comes before c.leak" in system.test("c.leak a.open b.open").why
    assert "valve a before it is still closed" in system.test("b.open").why


def test_full_pressure_needs_a_failed_regulator_and_no_relief(tmp_path):
    system = bench(
        tmp_path,
        'a = "air.regulator"; b = "air.regulator"; j = "air.joint"; r = "air.relief-valve"',
        {"A": "j overpressed"},
        'changes.two = { name = "n", note = "n", mass = 1, inserts = "b" }',
        air="a > b > j > r",
    )
    expect(system, {"a.open": "", "r.shut": "", "a.open r.shut": "A"})
    cases = {"a.open r.shut": "", "b.open r.shut": "", "a.open b.open r.shut": "A"}
    expect(system, cases, ["two"])


def test_a_blocked_return_line_traps_and_a_leaking_one_does_not(tmp_path):
    system = bench(
        tmp_path,
        f'v = {CUT_OFF}; k = "hydraulic.check-valve"; s = "electrical.skid-sensor";'
        ' w = "common.wheel"; t = "fuel.tank"; a = "fuel.vent-valve"; b = "fuel.vent-valve"',
        {"A": "w lost", "B": "v disarmed", "C": "t trapped"},
        'ends.back = "Return"',
        hydraulic="v > w",
        return_="v > k > back",
        drain="t > a, b",
        signal="s > v",
        feedback="w > s",
    )
    expect(system, {"k.shut": "B", "k.leak": "", "s.dead": "B", "s.false": "AB", "v.open": "B"})
    expect(system, {"a.shut": "", "a.shut b.shut": "C"})


def test_a_jam_holds_both_ways_until_a_spring_rod(tmp_path):
    system = bench(
        tmp_path,
        's = "common.stick"; u = "linkage.spring-rod"; a = "linkage.rod"; b = "linkage.rod"',
        {"A": "a lost", "B": "b lost", "C": "s held"},
        mechanical="s > u > a; s > b",
    )
    expect(system, {"a.jam": "A", "b.jam": "ABC", "a.jam u.rigid": "ABC", "b.break": "B"})


def test_a_second_load_path_masks_a_break_and_no_jam(tmp_path):
    system = bench(
        tmp_path,
        's = "common.stick"; a = "linkage.rod"; b = "linkage.rod"',
        {"A": "tail lost"},
        'ends.tail = "Tail"',
        mechanical="s > a, b > tail",
    )
    expect(system, {"a.break": "", "a.break b.break": "A", "a.jam": "A", "b.jam": "A"})
    assert "holds s and the tail" in system.test("a.jam b.break").why


def test_weak_servos_aids_links_and_cut_outs(tmp_path):
    system = bench(
        tmp_path,
        's = "common.stick"; t = "common.trim"; f = "common.feel-unit"; g = "common.gearing";'
        ' p = "common.flight-path-actuator"; c = { type = "common.cut-out", traits = "aid" };'
        ' b = "hydraulic.booster"',
        {"A": "b lost", "B": "b runs", "C": "b disturbed", "D": "g lost"},
        'ends.supply = "Supply"',
        mechanical="s > g > b; t > f > g; p > c > g",
        hydraulic="supply > b",
    )
    expect(system, {"s.break": "AD", "t.runaway": "C", "t.jam": "", "f.jam": "AD", "g.dead": "D"})
    expect(system, {"g.runaway": "CD", "b.runaway": "ABC", "p.runaway": "", "p.jam": ""})
    expect(system, {"p.runaway c.stuck": "BC", "p.jam c.stuck": "AD", "c.open": ""})


def test_a_monitor_cuts_off_a_runaway_and_may_trip_by_itself(tmp_path):
    system = bench(
        tmp_path,
        f's = "common.stick"; b = "hydraulic.booster"; m = "common.monitor"; v = {CUT_OFF}',
        {"A": "tail lost", "B": "tail runs"},
        'ends = { supply = "Supply", tail = "Tail" }',
        mechanical="s > b > tail",
        hydraulic="supply > v > b",
        feedback="b > m; tail > b",
        signal="m > v",
    )
    expect(system, {"b.runaway": "A", "m.false": "A", "m.dead": "", "v.open": ""})
    expect(system, {"b.runaway m.dead": "AB", "b.runaway v.open": "AB"})


def test_a_jammed_spool_locks_its_cylinder_unless_it_is_cut_off(tmp_path):
    system = bench(
        tmp_path,
        f'v = {CUT_OFF}; a = {{ type = "hydraulic.spool", rest = "closed" }};'
        ' c = "hydraulic.cylinder"; d = "hydraulic.cylinder"; m = "electrical.jam-switch"',
        {"A": "rod lost", "B": "c lost"},
        'ends = { rod = { name = "Rod", votes = "all", needs = 1 } }',
        hydraulic="v > a > c",
        mechanical="c, d > rod",
        feedback="a > m",
        signal="m > v",
    )
    expect(system, {"a.jam": "B", "a.jam m.dead": "AB", "a.open": "B", "c.jam": "AB"})


@pytest.mark.parametrize(
    ("inputs", "cases"),
    [
        (
            "votes = 2",
            {"a.false": "", "a.dead": "", "a.false b.false": "AB", "a.dead b.false": "A"},
        ),
        ('votes = "all"', {"a.false": "A", "a.dead": "A", "a.false b.false c.false": "AB"}),
        ('needs = "all"', {"a.false": "AB", "a.dead": "A"}),
        ("needs = 1", {"a.false": "B", "a.dead b.dead": "", "a.dead b.dead c.dead": "A"}),
    ],
)
def test_a_voter_counts_its_inputs(tmp_path, inputs, cases):
    sensors = "; ".join(f'{name} = "intake.shock-sensor"' for name in "abc")
    parts = f'{sensors}; v = {{ type = "common.voter", {inputs} }}'
    expect(bench(tmp_path, parts, {"A": "v lost", "B": "v runs"}, signal="a, b, c > v"), cases)


def test_a_manual_control_overrides_while_it_works(tmp_path):
    system = bench(
        tmp_path,
        'r = "intake.body-regulator"; m = "intake.manual-control"; b = "intake.centre-body"',
        {"A": "b lost", "B": "b runs"},
        signal="r > b",
        mechanical="m > b",
    )
    expect(system, {"r.false": "", "r.false m.dead": "AB", "m.false": "B", "r.dead m.dead": "A"})


def test_hardware_comes_and_goes_with_its_change(tmp_path):
    system = bench(
        tmp_path,
        'a = "hydraulic.pump"; b = "hydraulic.pump"; s = "hydraulic.shuttle-valve";'
        ' r = "hydraulic.restrictor"; c = "hydraulic.cylinder"',
        {"A": "c lost"},
        """
changes.pump = { name = "n", note = "n", mass = 4, adds = "b" }
changes.shuttle = { name = "n", note = "n", mass = 1, inserts = "s", needs = "pump" }
changes.plain = { name = "n", note = "n", mass = -1, bypasses = "r" }
""",
        hydraulic="a, b > s > r > c",
    )
    expect(system, {"a.stop": "A", "r.clog": "A"})
    expect(system, {"a.stop": "", "a.leak": "A", "b.leak": "A"}, ["pump"])
    expect(system, {"a.leak": "", "b.leak": "", "s.jam": "A"}, ["pump", "shuttle"])
    plain = system.redesigned("plain")
    assert (
        list(plain.parts) == ["g1", "g2", "a", "c"] and ("a", "c", "hydraulic") in plain.connections
    )
    with pytest.raises(InputError, match="'shuttle' needs 'pump'"):
        system.test([], ["shuttle"])
    with pytest.raises(InputError, match="does not have the part"):
        system.test(["b.stop"])


@pytest.mark.parametrize(
    ("failed", "design", "message"),
    [
        (["3.opne"], None, "Did you mean '3.open'"),
        (["3"], None, "Name one of its modes: 3.shut, 3.open, 3.leak"),
        (3, None, "as a list of modes"),
        ([3.1], None, "as a list of modes"),
        ([], ["second valve"], "Did you mean 'second-valve'"),
        ([], lab2.Design(series={"3": 2}), "list of the keys of its changes"),
    ],
)
def test_a_trial_names_what_it_cannot_use(failed, design, message):
    with pytest.raises(InputError, match=message):
        lab2.rig_example().system.test(failed, design)


def test_a_trial_has_a_limit_and_needs_format_2():
    system = lab2.systems()[1]
    with pytest.raises(LimitError):
        system.test(list(system.failures))
    with pytest.raises(InputError, match="format 1"):
        lab2.Lab("", 1).system.test([])
