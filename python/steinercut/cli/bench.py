"""`steinercut bench` and `steinercut report`."""

import argparse
import sys
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..bench import report
from ..bench.campaign import Campaign
from ..bench.comparison import Comparison
from ..bench.printed import PrintedTable, read_printed
from ..bench.records import Record, read_records
from ..bench.runner import run_campaign
from ..plotting.figures import check_picture
from ..plotting.profile import save_profile
from . import shared

BAR_WIDTH = 30
GENERAL_TABLES = ("summary", "details", "profile")


def register(commands: Any) -> None:
    parser = shared.add_command(commands, "bench", run_bench, "run or resume a benchmark campaign")
    add = parser.add_argument
    add("campaign", metavar="CAMPAIGN", help="a TOML file")
    add("--records", metavar="FILE", help="where runs are kept (the campaign's name, .jsonl, here)")
    add("--instances", nargs="+", default=[], metavar="FILE", help="instead of the campaign's")
    add("--only", default="", metavar="REGEX", help="just the instances with such a name")
    add("--methods", nargs="+", metavar="METHOD", help="instead of the campaign's")
    add("--time-limit", type=float, metavar="SECONDS", help="instead of the campaign's limits")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=int, default=1, metavar="N", help="runs at a time on this machine")
    where("--dask", metavar="ADDRESS", help="run on the cluster of this Dask scheduler")
    _add_report_arguments(parser)

    parser = shared.add_command(commands, "report", run_report, "tabulate benchmark records")
    parser.add_argument("records", nargs="+", metavar="RECORDS")
    _add_report_arguments(parser)


def _add_report_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the report").add_argument
    add("--format", default="markdown", choices=["markdown", "csv", "latex"])
    tables = [*GENERAL_TABLES, "printed"]
    add("--table", nargs="+", choices=tables, help="by default, all that suit the campaign")
    add("--printed", metavar="FILE", help="a paper's tables, to put the runs beside")
    add("--baseline", metavar="METHOD", help="the method that times are divided by")
    add("--plot", metavar="FILE", help="draw the performance profile")
    add("-o", "--output", metavar="FILE", help="instead of standard output")


def run_bench(options: argparse.Namespace) -> int:
    if options.jobs < 1:
        raise InputError("--jobs must be at least 1")
    path = options.records or f"{Path(options.campaign).stem}.jsonl"
    shared.check_outputs(
        [options.output, options.plot], [options.campaign, path, *options.instances]
    )
    if options.plot:
        check_picture(options.plot)
    campaign = Campaign(Path(options.campaign), options.instances)
    if options.methods:
        campaign.use_methods(options.methods)
    if options.time_limit is not None:
        campaign.use_time_limit(options.time_limit)
    printed = _printed_tables(options.printed or campaign.printed, options)
    jobs = campaign.jobs(options.only)
    with shared.status_line() as show:

        def on_progress(done: int, total: int) -> None:
            show(f"[{'#' * (BAR_WIDTH * done // total):<{BAR_WIDTH}}] {done} of {total} runs")

        records = run_campaign(jobs, Path(path), options.jobs, options.dask, on_progress)
    return _report(records, options.baseline or campaign.baseline, printed, options)


def run_report(options: argparse.Namespace) -> int:
    shared.check_outputs([options.output, options.plot], options.records)
    records = [record for path in options.records for record in read_records(Path(path))]
    printed = _printed_tables(options.printed, options)
    return _report(records, options.baseline or "", printed, options)


def _printed_tables(path: str | Path | None, options: argparse.Namespace) -> list[PrintedTable]:
    if path:
        shared.check_outputs([options.output, options.plot], [str(path)])
        return read_printed(Path(path))
    if "printed" in (options.table or ()):
        raise InputError("--table printed needs a file of printed tables; give it with --printed")
    return []


def _report(
    records: list[Record], baseline: str, printed: list[PrintedTable], options: argparse.Namespace
) -> int:
    settings = sorted(set(map(report.setting, records)))
    if baseline and baseline not in settings:
        raise InputError(f"the baseline {baseline!r} is not one of {', '.join(settings)}")
    comparison = Comparison(records)
    beside_print = [comparison.table(table, apart=options.format == "csv") for table in printed]
    tables = {
        "summary": [report.summary(records, baseline)],
        "details": [report.details(records)],
        "profile": [report.profile(records)],
        "printed": beside_print,
    }
    names = options.table or (["printed", "summary"] if printed else GENERAL_TABLES)
    texts = [getattr(table, options.format)() for name in names for table in tables[name]]
    shared.emit("\n".join(texts), options.output)
    if options.plot:
        save_profile(report.ratios_to_fastest(records), options.plot)
    for record in records:
        if record["status"] in ("error", "crash", "out-of-memory"):
            failure = f"{record['status']} {record.get('message') or ''}"
            print(f"{record['instance']}, {report.setting(record)}: {failure}", file=sys.stderr)
    disagreements = report.disagreements(records)
    for disagreement in disagreements:
        print(f"DISAGREEMENT on {disagreement}", file=sys.stderr)
    return 1 if disagreements else 0
