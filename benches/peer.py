"""Runs packingsolver for the quality benchmark: peer.py SECONDS < JOB.json.

The job is as offcut writes it, in whole numbers. Prints a list with a row for each copy:
sheet, stock, part, x, y and whether it is turned.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

from packingsolver import Objective, rectangle, rectangleguillotine

Job = dict[str, Any]


def build(job: Job, module: Any) -> Any:
    """The kerf and the trim are folded into the sizes."""
    kerf, builder = job["kerf"], module.InstanceBuilder()
    goals = Objective
    bins = goals.VariableSizedBinPacking if job["stock"][1:] else goals.BinPacking
    goal = {"bins": bins, "strip": goals.OpenDimensionY, "knapsack": goals.Knapsack}
    builder.set_objective(goal[job["objective"]])
    if job["guillotine"]:
        builder.set_cut_type(module.CutType.NonExact)
        builder.set_first_stage_orientation(module.CutOrientation.Any)
        # Three stages give it better strips and bins than unlimited ones do.
        stages = job.get("stages", None if job["objective"] == "knapsack" else 3)
        if stages:
            builder.set_number_of_stages(stages)
        else:
            builder.set_number_of_stages_unlimited()
    copies = end_to_end = 0
    for part in job["parts"]:
        width, height = part["width"], part["height"]
        copies += part["quantity"]
        end_to_end += part["quantity"] * (max(width, height) + kerf)
        builder.add_item_type(
            width + kerf,
            height + kerf,
            profit=float(part.get("value", width * height)),
            copies=part["quantity"],
            copies_min=part.get("min_quantity"),
            oriented=not part.get("rotation", job["rotation"]),
        )
    for stock in job["stock"]:
        width, height = (
            stock["width"],
            stock.get("height", end_to_end + 2 * job["trim"]),
        )
        builder.add_bin_type(
            *(side + kerf - 2 * job["trim"] for side in (width, height)),
            cost=float(stock.get("cost", width * height)),
            copies=stock.get("quantity", copies if job["objective"] == "bins" else 1),
        )
    return builder.build()


def copies_on(job: Job, sheet: Any) -> Iterator[tuple[int, int, int, bool]]:
    if not job["guillotine"]:
        yield from (
            (item.item_type_id, item.x, item.y, item.rotate) for item in sheet.items
        )
        return
    for node in sheet.nodes:
        if min(node.item_type_id, node.f) >= 0:
            width = job["parts"][node.item_type_id]["width"] + job["kerf"]
            yield node.item_type_id, node.l, node.b, node.r - node.l != width


def main() -> None:
    job = json.load(sys.stdin)
    module = rectangleguillotine if job["guillotine"] else rectangle
    settings = module.OptimizeParameters()
    settings.time_limit = float(sys.argv[1])
    settings.verbosity_level = 0
    solution = module.optimize(build(job, module), settings).solution
    layouts = map(solution.bin, range(solution.number_of_different_bins()))
    used = [layout for layout in layouts if any(copies_on(job, layout))]
    sheets = [layout for layout in used for _ in range(layout.copies)]
    rows = [
        (
            number,
            sheet.bin_type_id,
            part,
            x + job["trim"],
            y + job["trim"],
            bool(is_turned),
        )
        for number, sheet in enumerate(sheets)
        for part, x, y, is_turned in copies_on(job, sheet)
    ]
    json.dump(rows, sys.stdout)


if __name__ == "__main__":
    main()
