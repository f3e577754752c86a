"""The catalogue, the targets and the parts lists, against the manual's own tables."""

import csv
from pathlib import Path

import pytest
from lab2.small import course_with
from support import close

from aerorel import InputError, lab2
from aerorel.lab2.elements import MASKED, element_types
from aerorel.lab2.outcomes import required
from aerorel.settings import Settings
from aerorel.textbook.targets import subsystems

# The manual's lists in their order, each part by a piece of its name in the rate table.
AIR = "штуцер, фильтр, баллон, манометр, кран, обратный"
CONTROLS = "тяга, качалка, кронштейн, триммерного, загрузочное"
MANUAL = {
    1: "гидроаккумулятор, редукционный, обратный, манометр, штуцер, выключатель, дроссель, камера,"
    " гидрошарнир, электрогидравлический, челночный, соединение",
    2: f"ручка, {CONTROLS}, регулирования усилий, гидроусилитель, автопилота",
    3: f"ножной, {CONTROLS}, гидроусилитель, автопилота",
    4: f"ручка, {CONTROLS}, гидроусилитель, автопилота",
    5: "входной, пружинная, электросигнализация, переключения, распределитель, цилиндр, шток,"
    " соединение, погонный, жесткая",
    6: f"{AIR}, распределитель, компрессор, стравливающий, автомат, электромагнитный,"
    " воздушный цилиндр, соединение",
    7: f"{AIR}, погонный, компрессор, стравливающий, автомат, воздушный цилиндр, электромагнитный,"
    " соединение",
    8: "реле, гидроусилитель, гидрошарнир, обратный, замка, электромагнитный, дроссель,"
    " гидроаккумулятор, манометр, штуцер, стравливающий, соединение, сливной",
    9: "колесо, инерционный, дроссель, электромагнитный, редукционный, обратный,"
    " соединение трубопроводов, электросети",
    10: f"{AIR}, погонный, компрессор, фильтр, автомат, камера, редукционный, соединение",
    11: "ручка, загрузочное, триммерного, устойчивости, гидроусилитель, жесткая, траекторного,"
    " отключения, ограничения, кронштейн, пружинная",
    12: "в горле, регулятор центрального, ручное, помпажа, центр. тело, срыва, запуском, м полета,"
    " скачка, регулятор перепускных, перепуск. створки",
    13: "топливные баки, перекачивающие, расходный, самолетный, двигательный, отсечной, фильтр,"
    " отстойник, сливной, манометр, обратный, соединение",
    14: "батарея, кнопка, предохранитель, электрокран, баллон, редуктор, обратный, насос пускового,"
    " бак пускового, катушка, бак рабочего, насос рабочего, рычаг, форсунка рабочего,"
    " форсунка пускового, форсунка кислородная, свеча, корпус",
    15: "горючего, окислителя, магистральный, отсечной, заправочный, дренажный трубопровод,"
    " сильфон, фланцевое, турбонасосный, обратный, дренажный клапан",
}


def table(name):
    with Path(__file__).with_name(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_98_rates_are_the_manuals():
    rated = [kind for kind in element_types().values() if not kind.assumed]
    assert len(rated) == 98
    for kind, row in zip(rated, table("element-rates.csv"), strict=True):
        assert kind.russian == row["name_ru"] and row["group_ru"] in kind.keywords
        assert kind.rate == close(float(row["failures_per_million_hours"]) / 1e6)


def test_the_19_targets_are_the_manuals():
    for key, row in zip(subsystems(), table("subsystem-targets.csv"), strict=True):
        hours = float(row["mtbf_mission_loss_million_hours"]) * 1e6
        assert row["subsystem_ru"].lower() in subsystems()[key]["ru"].lower()
        wanted = {"mission loss": hours, "accident": hours * 100, "catastrophe": hours * 1000}
        assert required(key, Settings()) == close(wanted)


def test_units_mask_at_most_one_mode_of_a_type():
    # Two such modes could combine across the units, and the rules treat each mode by itself.
    for kind in element_types().values():
        assert all(mode.kind in {"pass", *MASKED["channels"]} for mode in kind.modes)
        for way in ("parallel", "series"):
            assert sum(mode.kind in MASKED[way] for mode in kind.modes) <= 1, kind.key


@pytest.mark.parametrize("number", MANUAL)
def test_every_part_of_the_manuals_list_is_there(number):
    parts, listed = lab2.Lab("", number).system.parts.values(), MANUAL[number].split(", ")
    assert {part.number for part in parts} - {None} == set(range(1, len(listed) + 1))
    for part in parts:
        wanted = listed[part.number - 1] if part.number else "трубопровод"
        assert wanted in part.type.russian.lower(), part.id
        assert part.channel


@pytest.mark.parametrize(
    ("query", "keys"),
    [
        ("Check Valves", ["hydraulic.check-valve", "air.check-valve", "fuel.check-valve"]),
        ("обратные клапаны воздушной", ["air.check-valve"]),
        ("бустер", ["hydraulic.booster"]),
        ("жёсткая тяга", ["linkage.rod"]),
        ("warp drive", []),
    ],
)
def test_the_catalogue_is_searched_in_either_language(query, keys):
    assert [row[0] for row in lab2.catalogue(query).rows] == keys


def test_assumed_rates_are_marked():
    assert len(lab2.catalogue().rows) == 116
    assert "Assumed" in repr(lab2.catalogue("compressor"))
    assert "Assumed" not in repr(lab2.catalogue("swivel"))
    assert "compressor, as for" in repr(lab2.systems()[6].parts_list())


def test_settings_change_targets_and_points(tmp_path):
    text = "[lab2]\ntargets.landing-gear = 5e4\nfactors.accident = 10\npoints.design = 9"
    settings = course_with(tmp_path, settings=text)
    lab = lab2.Lab("s1", 1, settings=settings)
    assert lab.targets == {"mission loss": 5e4, "accident": 5e5, "catastrophe": 5e7}
    assert lab.paper.questions["design"].points == 9
    assert lab2.targets("шасси", settings).rows[0][3:] == [5e4, 5e5, 5e7]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("targets.landing_gear = 1", "Did you mean 'landing-gear'"),
        ("targets.wing = 0", "lab2.targets.wing must be above zero"),
        ("factors.accident = 'many'", "must be a number"),
        ("point.table = 1", "Did you mean 'points'"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, line, message):
    with pytest.raises(InputError, match=message):
        lab2.Lab("s1", 1, settings=course_with(tmp_path, settings=f"[lab2]\n{line}"))
