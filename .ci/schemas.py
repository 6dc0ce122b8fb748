"""Writes `schemas/` from the code.

python .ci/schemas.py update   write the files
python .ci/schemas.py check    list those that have drifted
"""

import json
import sys
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))


def generated() -> dict[str, str]:
    from pydantic import TypeAdapter

    from fieldlog.advice import json_shapes as advice
    from fieldlog.cli.sync import QuestionJson
    from fieldlog.design.grammar import relax_ng
    from fieldlog.design.json_shapes import SHAPES
    from fieldlog.documents.content import Document
    from fieldlog.journal.migrations import STEPS
    from fieldlog.records.kinds import KINDS
    from fieldlog.spreadsheets.export.archive import ArchiveJson
    from fieldlog.views.outlook_json import PlanReportJson
    from fieldlog.views.records import RecordJson, RevisionJson
    from fieldlog.views.status_json import StatusJson

    shapes = {
        "status": StatusJson,
        "plan": PlanReportJson,
        "list": list[RecordJson],
        "history": list[RevisionJson],
        **{f"model/{command}": shape for command, shape in SHAPES.items()},
        "export": ArchiveJson,
        "conflicts": list[QuestionJson],
        "advise/interval": advice.IntervalJson,
        "advise/availability": advice.AvailabilityJson,
        "advise/inspection": advice.InspectionJson,
        "advise/risk": advice.RiskJson,
        "records/act-content": Document,
        **{f"records/{kind}": model for kind, model in KINDS.items()},
    }
    # A package adds its own by listing them as SCHEMAS in its json_shapes.py.
    for path in sorted((ROOT / "fieldlog").glob("*/json_shapes.py")):
        shapes |= getattr(import_module(f"fieldlog.{path.parent.name}.json_shapes"), "SCHEMAS", {})
    files = {"model.rng": relax_ng()}
    for name, shape in shapes.items():
        schema = {"$schema": "https://json-schema.org/draft/2020-12/schema"} | TypeAdapter(
            shape
        ).json_schema()
        files[f"{name}.schema.json"] = json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
    for number, step in enumerate(STEPS, 1):
        for engine, statements in step.items():
            files[f"sql/{number}.{engine}.sql"] = "".join(f"{statement};\n\n" for statement in statements)[
                :-1
            ]
    return files


def main(action: str = "check") -> int:
    folder, files = ROOT / "schemas", generated()
    if action == "update":
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text.encode())
    held = {path.relative_to(folder).as_posix(): path.read_bytes().decode() for path in folder.rglob("*.*")}
    drifted = sorted(name for name in held.keys() | files.keys() if held.get(name) != files.get(name))
    print(
        "\n".join(f"schemas/{name} does not match the code" for name in drifted) or "The schemas are current."
    )
    return 1 if drifted else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
